package dev.goplex.wire;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Makes JSON values whose strings are full of what a parser could take for structure. */
final class RandomJson {
  private static final List<String> PIECES =
      List.of("\"", "\\", "{", "}", "[", "]", ",", ":", "\n", "\0", "é", "😀", "id", " ");

  private RandomJson() {}

  static Object value(Random random, int depth) {
    return switch (random.nextInt(depth == 0 ? 5 : 8)) {
      case 0 -> PlainJson.NULL;
      case 1 -> random.nextBoolean();
      case 2 -> random.nextLong();
      case 3 -> Math.scalb(random.nextGaussian(), random.nextInt(-900, 900));
      case 4 -> text(random);
      case 5 -> Stream.generate(() -> value(random, depth - 1)).limit(random.nextInt(4)).toList();
      case 6 -> Map.of("id", value(random, depth - 1));
      default ->
          PlainJson.of(
              text(random), value(random, depth - 1), text(random), value(random, depth - 1));
    };
  }

  private static String text(Random random) {
    return String.join(
        "", random.ints(random.nextInt(6), 0, PIECES.size()).mapToObj(PIECES::get).toList());
  }
}
