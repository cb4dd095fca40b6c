package dev.goplex.edits;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.difflib.DiffUtils;
import com.github.difflib.patch.Patch;
import com.github.difflib.patch.PatchFailedException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LineDiffTest {
  @Test
  void thePatchAppliesAndIsAsShortAsTheLibrarys() throws PatchFailedException {
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      List<String> before =
          random.ints(random.nextInt(20), 0, 8).mapToObj(String::valueOf).toList();
      List<String> after =
          random.ints(random.nextInt(20), 3, 11).mapToObj(String::valueOf).toList();

      Patch<String> patch = LineDiff.of(before, after);

      assertThat(patch.applyTo(before)).isEqualTo(after);
      assertThat(size(patch)).isEqualTo(size(DiffUtils.diff(before, after)));
    }
  }

  private static int size(Patch<String> patch) {
    return patch.getDeltas().stream()
        .mapToInt(delta -> delta.getSource().size() + delta.getTarget().size())
        .sum();
  }
}
