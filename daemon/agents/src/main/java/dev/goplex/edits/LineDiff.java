package dev.goplex.edits;

import com.github.difflib.DiffUtils;
import com.github.difflib.algorithm.Change;
import com.github.difflib.patch.AbstractDelta;
import com.github.difflib.patch.DeltaType;
import com.github.difflib.patch.Patch;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The shortest patch between two lists of lines. The library's algorithm takes the square of the
 * number of changed lines, which is thousands when a generated file is renamed in. A line that only
 * one side has can match nothing, so the library is shown only the others.
 */
final class LineDiff {
  private final List<Change> changes = new ArrayList<>();
  private int oldAt;
  private int newAt;

  private LineDiff() {}

  static Patch<String> of(List<String> before, List<String> after) {
    List<Integer> oldShared = indexesOfShared(before, after);
    List<Integer> newShared = indexesOfShared(after, before);
    LineDiff diff = new LineDiff();
    for (AbstractDelta<String> delta :
        DiffUtils.diff(
                oldShared.stream().map(before::get).toList(),
                newShared.stream().map(after::get).toList(),
                true)
            .getDeltas()) {
      for (int i = 0; delta.getType() == DeltaType.EQUAL && i < delta.getSource().size(); i++) {
        diff.match(
            oldShared.get(delta.getSource().getPosition() + i),
            newShared.get(delta.getTarget().getPosition() + i));
      }
    }
    diff.match(before.size(), after.size());
    return Patch.generate(before, after, diff.changes);
  }

  /** Notes that two lines are the same, and so that all since the last such pair has changed. */
  private void match(int oldLine, int newLine) {
    if (oldLine > oldAt || newLine > newAt) {
      DeltaType type =
          oldLine == oldAt
              ? DeltaType.INSERT
              : newLine == newAt ? DeltaType.DELETE : DeltaType.CHANGE;
      changes.add(new Change(type, oldAt, oldLine, newAt, newLine));
    }
    oldAt = oldLine + 1;
    newAt = newLine + 1;
  }

  private static List<Integer> indexesOfShared(List<String> lines, List<String> others) {
    Set<String> shared = new HashSet<>(others);
    return IntStream.range(0, lines.size())
        .filter(i -> shared.contains(lines.get(i)))
        .boxed()
        .toList();
  }
}
