package dev.goplex.index;

import dev.goplex.loop.Internal;
import dev.goplex.syntax.Span;
import dev.goplex.syntax.Token;
import java.util.Arrays;
import java.util.Collection;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A set of identifiers, kept as sorted hashes. A name after a dot counts apart from the bare name,
 * and so does one that declares a field or an interface's method.
 */
@Internal
public final class Names {
  static final Names NONE = new Names(IntStream.empty());

  private final int[] hashes;

  private Names(IntStream all) {
    int[] sorted = all.toArray();
    Arrays.sort(sorted);
    int count = 0;
    for (int i = 0; i < sorted.length; i++) {
      if (i == 0 || sorted[i] != sorted[i - 1]) {
        sorted[count++] = sorted[i];
      }
    }
    hashes = Arrays.copyOf(sorted, count);
  }

  /** {@code members} are the span's tokens that declare a member. */
  static Names in(Span span, Set<Token> members) {
    return new Names(
        IntStream.range(0, span.length())
            .filter(i -> span.at(i).isWord())
            .map(
                i -> {
                  String name = span.at(i).text();
                  if (!members.isEmpty() && members.contains(span.at(i))) {
                    return hashOfMember(name);
                  }
                  return span.at(i - 1).is(".") ? ~name.hashCode() : name.hashCode();
                }));
  }

  private static int hashOfMember(String name) {
    return name.hashCode() ^ 0x55555555;
  }

  /** With these names, both bare and selected. */
  Names plus(Collection<String> names) {
    return new Names(
        IntStream.concat(
            IntStream.of(hashes),
            names.stream().flatMapToInt(name -> IntStream.of(name.hashCode(), ~name.hashCode()))));
  }

  static Names union(Stream<Names> parts) {
    return new Names(parts.distinct().flatMapToInt(part -> IntStream.of(part.hashes)));
  }

  public boolean hasBare(String name) {
    return Arrays.binarySearch(hashes, name.hashCode()) >= 0;
  }

  public boolean hasSelected(String name) {
    return Arrays.binarySearch(hashes, ~name.hashCode()) >= 0;
  }

  public boolean has(String name) {
    return hasBare(name)
        || hasSelected(name)
        || Arrays.binarySearch(hashes, hashOfMember(name)) >= 0;
  }
}
