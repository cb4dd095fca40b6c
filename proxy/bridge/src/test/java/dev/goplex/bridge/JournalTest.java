package dev.goplex.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.wire.Frame;
import java.util.List;
import org.junit.jupiter.api.Test;

class JournalTest {
  private final Journal journal = new Journal();

  @Test
  void eachTicketIsSettledOnce() {
    add(Journal.Kind.REQUEST, "hover");
    int ticket = journal.takeUnsent().get(0).ticket;

    assertThat(journal.awaitsReplies()).isTrue();
    assertThat(journal.settle(ticket)).isTrue();
    assertThat(journal.settle(ticket)).isFalse();
    assertThat(journal.awaitsReplies()).isFalse();
    assertThat(journal.abandon()).isEmpty();
  }

  @Test
  void nextLinkHearsStateAndOpenRequestsInOrder() {
    add(Journal.Kind.OPENING, "initialize");
    add(Journal.Kind.REQUEST, "answered");
    add(Journal.Kind.NOTE, "cancel");
    add(Journal.Kind.REQUEST, "hover");
    add(Journal.Kind.STATE, "change");
    List<Frame> sent = journal.takeUnsent();
    journal.settle(sent.get(0).ticket);
    journal.settle(sent.get(1).ticket);

    assertThat(journal.rewind(request -> true)).isEmpty();

    assertThat(unsent()).containsExactly("REPLAY initialize", "MESSAGE hover", "REPLAY change");
    assertThat(unsent()).isEmpty();
  }

  @Test
  void requestIsRepeatedOnceAndOnlyIfHarmless() {
    add(Journal.Kind.REQUEST, "hover");
    add(Journal.Kind.REQUEST, "command");
    journal.takeUnsent();
    add(Journal.Kind.REQUEST, "unsent command");

    assertThat(journal.rewind(request -> text(request).equals("hover")))
        .map(JournalTest::text)
        .containsExactly("command");
    assertThat(unsent()).containsExactly("MESSAGE hover", "MESSAGE unsent command");
    assertThat(journal.rewind(request -> true)).map(JournalTest::text).containsExactly("hover");
  }

  @Test
  void plannedEndFailsNothing() {
    add(Journal.Kind.REQUEST, "command");
    for (int link = 0; link < 3; link++) {
      assertThat(unsent()).containsExactly("MESSAGE command");
      assertThat(journal.rewind(null)).isEmpty();
    }
  }

  @Test
  void abandoningKeepsOnlyTheState() {
    add(Journal.Kind.STATE, "open");
    add(Journal.Kind.REQUEST, "hover");

    assertThat(journal.abandon()).map(JournalTest::text).containsExactly("hover");
    assertThat(unsent()).containsExactly("REPLAY open");
  }

  @Test
  void checkpointReplacesOnlyTheStateThatItCovers() {
    add(Journal.Kind.STATE, "open");
    add(Journal.Kind.NOTE, "cancel");
    add(Journal.Kind.REQUEST, "hover");
    add(Journal.Kind.STATE, "change 1");
    add(Journal.Kind.STATE, "change 2");
    journal.takeUnsent();
    add(Journal.Kind.STATE, "change 3");

    journal.compact(1, "first".getBytes(UTF_8));
    journal.compact(4, "initialize\nopen é".getBytes(UTF_8));
    journal.rewind(null);

    assertThat(unsent())
        .containsExactly(
            "REPLAY initialize",
            "REPLAY open é",
            "MESSAGE hover",
            "REPLAY change 2",
            "REPLAY change 3");
  }

  private void add(Journal.Kind kind, String message) {
    journal.add(kind, message.getBytes(UTF_8));
  }

  private List<String> unsent() {
    return journal.takeUnsent().stream()
        .map(frame -> frame.type + " " + text(frame.payload))
        .toList();
  }

  private static String text(byte[] message) {
    return new String(message, UTF_8);
  }
}
