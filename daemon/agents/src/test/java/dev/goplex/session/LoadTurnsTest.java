package dev.goplex.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LoadTurnsTest {
  private final List<String> begun = new ArrayList<>();
  private final Map<String, LoadTurns.Turn> byName = new HashMap<>();

  @Test
  void onlySoManyRunAtOnce() {
    LoadTurns turns = new LoadTurns(2);
    Stream.of("a", "b", "c", "d").forEach(name -> queue(turns, name, List.of(name)));
    assertThat(begun).containsExactly("a", "b");

    byName.get("b").end();
    byName.get("b").end();

    assertThat(begun).containsExactly("a", "b", "c");
  }

  @Test
  void aWaitingCallGoesBeforeWorkAheadEvenIfItCameToWaitLater() {
    LoadTurns turns = new LoadTurns(1);
    List<String> latecomers = new ArrayList<>();
    queue(turns, "running", List.of());
    queue(turns, "ahead", List.of());
    queue(turns, "wanted later", latecomers);
    queue(turns, "wanted", List.of("ann"));
    latecomers.add("bo");

    finishAll();

    assertThat(begun).containsExactly("running", "wanted later", "wanted", "ahead");
  }

  @Test
  void anAgentWithManyLoadsStarvesNoOther() {
    LoadTurns turns = new LoadTurns(1);
    Stream.of("a1", "a2", "a3", "b1", "b2", "c1")
        .forEach(name -> queue(turns, name, List.of(name.substring(0, 1).intern())));

    finishAll();

    assertThat(begun).containsExactly("a1", "b1", "c1", "a2", "b2", "a3");
  }

  private void queue(LoadTurns turns, String name, List<String> agents) {
    byName.put(name, turns.queue(() -> agents));
    byName.get(name).begun.thenRun(() -> begun.add(name));
  }

  private void finishAll() {
    for (int i = 0; i < begun.size(); i++) {
      byName.get(begun.get(i)).end();
    }
  }
}
