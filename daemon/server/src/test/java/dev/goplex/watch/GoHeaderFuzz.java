package dev.goplex.watch;

import static org.assertj.core.api.Assertions.assertThat;

/** Whatever the header's reader finds is in the text, and a comment before it changes nothing. */
public final class GoHeaderFuzz {
  private GoHeaderFuzz() {}

  public static void check(String text) {
    GoHeader header = GoHeader.parse(text);

    assertThat(header.imports()).allMatch(text::contains);
    assertThat(header.embeds()).allMatch(text::contains);
    assertThat(GoHeader.parse("/* package other */\n" + text)).isEqualTo(header);
  }
}
