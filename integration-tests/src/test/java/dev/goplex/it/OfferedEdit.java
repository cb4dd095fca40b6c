package dev.goplex.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/** An edit in a tool's answer. */
record OfferedEdit(String id, String diff) {
  private static final Pattern EDIT = Pattern.compile("(?ds)\nedit: (\\w+)\n(--- .*?\n)\n");
  private static final Pattern FILE = Pattern.compile("(?m)^\\+\\+\\+ \"?b/(.*?)\"?$");

  static List<OfferedEdit> allIn(String answer) {
    return EDIT.matcher(answer)
        .results()
        .map(edit -> new OfferedEdit(edit.group(1), edit.group(2)))
        .toList();
  }

  static OfferedEdit firstIn(ToolResult result) {
    List<OfferedEdit> all = allIn(result.answer());
    assertThat(all).as(result.text()).isNotEmpty();
    return all.get(0);
  }

  static String withoutDiffs(String answer) {
    return EDIT.matcher(answer).replaceAll("\nedit: ID\n");
  }

  List<String> files() {
    return FILE.matcher(diff).results().map(file -> file.group(1)).toList();
  }

  ToolResult apply(Agent agent) {
    return agent.call("go_apply", "edit", id);
  }

  /** The texts that {@code git apply} makes of copies of the files. */
  List<String> byGit(Sandbox sandbox, Folder go) {
    Folder copy = sandbox.folder("patched");
    files().stream()
        .filter(file -> Files.exists(go.path(file)))
        .forEach(file -> copy.write(file, go.read(file)));
    sandbox.command("git", "apply").in(copy).run(diff).orFail();
    List<String> texts = files().stream().map(copy::read).toList();
    copy.delete(".");
    return texts;
  }

  /** Gives the answer of {@code go_apply}, which must write what git would. */
  String applyLikeGit(Sandbox sandbox, Folder go, Agent agent) {
    List<String> expected = byGit(sandbox, go);
    String answer = apply(agent).answer();
    assertThat(files().stream().map(go::read)).isNotEmpty().isEqualTo(expected);
    return answer;
  }
}
