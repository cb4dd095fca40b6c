package dev.goplex.it.coverage;

import dev.goplex.fixtures.GoJudge;
import dev.goplex.fixtures.RandomRepository.Part;
import dev.goplex.fixtures.RepositoryRound;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Sandbox;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * In random repositories of several modules and builds, the go command is the judge: goplex reports
 * an error exactly when a module does not compile, and no rename that it offers breaks a build.
 *
 * <p>{@code goplex.seed} is the first round's seed, and each further one of {@code goplex.rounds}
 * takes the next. {@code goplex.without} names {@link Part}s to leave out.
 */
@EndToEnd
class RepositoryPropertyIT {
  private static final long SEED = Long.getLong("goplex.seed", 1);
  private static final int ROUNDS = Integer.getInteger("goplex.rounds", 1);
  private static final String WITHOUT = System.getProperty("goplex.without", "");

  static LongStream seeds() {
    return LongStream.range(SEED, SEED + ROUNDS);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void goplexAgreesWithTheGoCommand(long seed, Sandbox sandbox) {
    GoJudge.Platforms platforms = GoJudge.Platforms.of(sandbox);
    // Randoms with neighbouring seeds would begin alike.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    RepositoryRound round = new RepositoryRound(sandbox, random, parts(platforms), platforms);
    try {
      round.play();
    } catch (AssertionError failure) {
      System.out.printf("seed %d failed after:%n%s%n", seed, round.describe());
      throw new AssertionError(
          "round %d, which -Dgoplex.seed=%d -Dgoplex.rounds=1 repeats: %s"
              .formatted(seed - SEED + 1, seed, failure.getMessage()),
          failure);
    }
    System.out.printf(
        "seed %d: %d renames offered, %d refused%n", seed, round.offered(), round.refused());
  }

  private static Set<Part> parts(GoJudge.Platforms platforms) {
    Set<Part> parts = EnumSet.allOf(Part.class);
    Stream.of(WITHOUT.toUpperCase(Locale.ROOT).split(",", -1))
        .filter(name -> !name.isEmpty())
        .map(Part::valueOf)
        .forEach(parts::remove);
    if (!platforms.hasCgo()) {
      parts.remove(Part.CGO);
    }
    return parts;
  }
}
