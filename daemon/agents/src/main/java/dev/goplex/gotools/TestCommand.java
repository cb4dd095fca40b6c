package dev.goplex.gotools;

import dev.goplex.modules.ImportPaths;
import dev.goplex.session.GoPackage;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.Source;
import dev.goplex.symbols.Symbol;
import dev.goplex.syntax.BuildTags;
import dev.goplex.syntax.TestNames;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Writes the shell command that runs tests, in their own module and in a build that has them. */
final class TestCommand {
  /** A package's folder and a build. One command can run all tests of one target. */
  record Target(Path folder, SessionKey key) {}

  private TestCommand() {}

  static Target targetOf(Program asked, Source test) {
    Codebase codebase = asked.codebase;
    SessionKey base =
        codebase
            .modules
            .owning(codebase.sources.real(test.path()))
            .map(codebase.modules::keyOf)
            .orElse(codebase.baseOf(asked.key));
    return new Target(test.folder(), codebase.variantFor(base, test.path()).orElse(base));
  }

  static String of(Program asked, Target target, List<Symbol> tests) {
    Codebase codebase = asked.codebase;
    Workspace workspace = target.key.workspace();
    List<String> words = new ArrayList<>();
    codebase
        .sessions
        .variantOf(target.key)
        .ifPresent(
            variant ->
                variant
                    .build()
                    .variablesBeyond(codebase.sessions.build(variant.base()))
                    .forEach((name, value) -> words.add(name + "=" + value)));
    if (workspace.workFile() == null
        && WorkspaceFinder.nearest(workspace.root(), "go.work") != null) {
      words.add("GOWORK=off");
    }
    words.add("go test");
    if (!workspace.root().equals(codebase.modules.base())) {
      words.add("-C " + quoted(asked.name(workspace.root())));
    }
    words.add(quoted(packageOf(asked, workspace, tests.get(0).source())));
    String tags = BuildTags.in(target.key.goFlags());
    if (!tags.isEmpty()) {
      words.add("-tags " + quoted(tags));
    }
    words.add("-run " + pattern(tests, false));
    String benchmarks = pattern(tests, true);
    if (!benchmarks.equals("'^$'")) {
      words.add("-bench " + benchmarks);
    }
    return String.join(" ", words);
  }

  private static String packageOf(Program asked, Workspace workspace, Source test) {
    if (!test.folder().startsWith(workspace.root())) {
      return asked
          .packageOf(test)
          .map(GoPackage::path)
          .or(() -> ImportPaths.of(test.folder()))
          .orElse(test.folder().toString());
    }
    String folder =
        workspace.root().relativize(test.folder()).toString().replace(File.separatorChar, '/');
    return folder.isEmpty() ? "." : "./" + folder;
  }

  private static String pattern(List<Symbol> tests, boolean benchmarks) {
    List<String> names =
        tests.stream()
            .map(Symbol::declaration)
            .filter(test -> TestNames.kind(test).equals("Benchmark") == benchmarks)
            .map(test -> test.name().text())
            .distinct()
            .toList();
    return names.size() > 1
        ? "'^(" + String.join("|", names) + ")$'"
        : "'^" + String.join("", names) + "$'";
  }

  private static String quoted(String word) {
    return word.matches("[\\w./,@+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
