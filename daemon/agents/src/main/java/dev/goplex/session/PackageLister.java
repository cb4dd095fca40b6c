package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toUnmodifiableSet;

import dev.goplex.builds.Build;
import dev.goplex.builds.Port;
import dev.goplex.engine.ListingReplay;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Asks the go command, or the packages driver, for a workspace's packages and build. It blocks. */
final class PackageLister {
  /** How gopls asks for a workspace's packages, apart from the user's build flags. */
  private static final List<String> AS_GOPLS =
      List.of(
          "-e",
          "-json=Name,ImportPath,Error,Dir,GoFiles,IgnoredGoFiles,IgnoredOtherFiles,CFiles,CgoFiles,"
              + "CXXFiles,MFiles,HFiles,FFiles,SFiles,SwigFiles,SwigCXXFiles,SysoFiles,TestGoFiles,"
              + "XTestGoFiles,CompiledGoFiles,Export,DepOnly,Imports,ImportMap,TestImports,"
              + "XTestImports,ForTest,DepsErrors,Module,EmbedFiles",
          "-compiled=true",
          "-test=true",
          "-export=false",
          "-deps=true",
          "-find=false",
          "-buildvcs=false",
          "-pgo=off");

  private static final String BUILD_FORMAT =
      "-f={{context.GOOS}} {{context.GOARCH}} {{context.CgoEnabled}} {{join context.BuildTags \",\"}}"
          + " {{context.Compiler}},{{join context.ReleaseTags \",\"}},{{join context.ToolTags \",\"}}";

  private final SessionKey key;
  private final GoCommand command;

  PackageLister(SessionKey key, GoCommand command) {
    this.key = key;
    this.command = command;
  }

  /** Whether gopls loads a workspace with the command that {@link #listAsGopls} runs. */
  static boolean goplsListsModules(SessionKey key) {
    Map<String, String> variables = key.build().variables();
    return GoEnv.driver(variables) == null
        && key.workspace().hasModules()
        && !GoEnv.value(variables, "GO111MODULE").equals("off");
  }

  /** The packages that gopls loads. Like gopls's first load, this downloads what is missing. */
  Packages listAll() throws IOException {
    Packages packages = new Packages(key.part().tests());
    String driver = GoEnv.driver(key.build().variables());
    if (driver != null && new DriverListing(driver, key, command).listInto(packages)) {
      return packages;
    }
    List<String> arguments = new ArrayList<>(List.of("-deps", "-test=" + key.part().tests(), "--"));
    arguments.addAll(patterns(key.part()));
    GoCommand.Outcome outcome =
        command.list(ListingReader.FORMAT, arguments, new ListingReader(packages, true)::read);
    return finish(packages, outcome);
  }

  /**
   * Runs the command that gopls is about to run, and offers it the output. For a {@link Part} of
   * the workspace the command names only that, and so gopls loads only that. Empty if the command
   * fails, since it also does so for reasons that do not keep a workspace from loading.
   */
  Optional<GoCommand.Outcome> listAsGopls(ListingReplay replay) {
    try {
      GoCommand.Outcome outcome = command.goInto(replay.file(), asGopls(key.part()));
      if (!outcome.errorOutput().isEmpty()) {
        return Optional.empty();
      }
      replay.offer(asGopls(Part.WHOLE));
      return Optional.of(outcome);
    } catch (IOException stateFolderUnusable) {
      return Optional.empty();
    }
  }

  /** The packages that {@link #listAsGopls} has listed. */
  Packages read(ListingReplay replay, GoCommand.Outcome outcome) throws IOException {
    Packages packages = new Packages(key.part().tests());
    try (InputStream output = new FileInputStream(replay.file().toFile())) {
      new ListingReader(packages, true).read(output);
    }
    return finish(packages, outcome);
  }

  /** The packages that match patterns, loaded or not. */
  Packages lookUp(List<String> patterns, boolean download) throws IOException {
    Packages found = new Packages(false);
    List<String> arguments = Stream.concat(Stream.of("--"), patterns.stream()).toList();
    GoCommand.Outcome outcome =
        (download ? command : command.with("GOPROXY", "off"))
            .list(ListingReader.FORMAT, arguments, new ListingReader(found, false)::read);
    found.finish(outcome.errorOutput(), false);
    return found;
  }

  /** The port and the tags that the go command builds with. */
  Build build() throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    String errorOutput =
        command
            .list(BUILD_FORMAT, List.of("unsafe"), output -> output.transferTo(text))
            .errorOutput();
    String[] words = text.toString(UTF_8).strip().split(" ", -1);
    if (!errorOutput.isEmpty() || words.length != 5) {
      throw new LoadFailure(key.workspace().root(), errorOutput);
    }
    return new Build(
        new Port(words[0], words[1]), words[2].equals("true"), tags(words[3]), tags(words[4]));
  }

  private List<String> asGopls(Part part) {
    // gopls gives the build flags twice.
    List<String> arguments = new ArrayList<>(List.of("list"));
    arguments.addAll(key.buildFlags());
    arguments.addAll(AS_GOPLS);
    arguments.set(arguments.indexOf("-test=true"), "-test=" + part.tests());
    arguments.addAll(key.buildFlags());
    arguments.add("--");
    arguments.addAll(patterns(part));
    arguments.add("builtin");
    return arguments;
  }

  private List<String> patterns(Part part) {
    return (part.isWhole()
            ? key.workspace().spelledModules().stream().map(module -> module + "/...")
            : part.folders().stream().map(Path::toString))
        .distinct()
        .sorted()
        .toList();
  }

  private Packages finish(Packages packages, GoCommand.Outcome outcome) throws IOException {
    packages.finish(
        outcome.errorOutput().isEmpty() ? checkUnusedWorkFile() : outcome.errorOutput(),
        outcome.downloaded());
    return packages;
  }

  /**
   * The go command's errors for a {@code go.work} that the workspace does not use. A module that a
   * {@code go.work} leaves out is listed with {@code GOWORK=off}. But a broken {@code go.work} may
   * only seem to leave the module out, and it makes the user's go commands there fail.
   */
  private String checkUnusedWorkFile() throws IOException {
    Path folder = WorkspaceFinder.nearest(key.workspace().root(), "go.work");
    String setting = GoEnv.value(key.build().variables(), "GOWORK");
    if (key.workspace().workFile() != null
        || setting.equals("off")
        || (folder == null && setting.isEmpty())) {
      return "";
    }
    return command
        .with("GOWORK", setting)
        .go(
            List.of("work", "edit", "-json"),
            output -> output.transferTo(OutputStream.nullOutputStream()))
        .errorOutput();
  }

  private static Set<String> tags(String joined) {
    return Stream.of(joined.split(",", -1))
        .filter(tag -> !tag.isEmpty())
        .collect(toUnmodifiableSet());
  }
}
