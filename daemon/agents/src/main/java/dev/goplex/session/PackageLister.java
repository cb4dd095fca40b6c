package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.goplex.builds.Build;
import dev.goplex.builds.Port;
import dev.goplex.watch.Watcher;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Asks the go command, or the packages driver, for a workspace's packages and build. It blocks. */
final class PackageLister {
  /** File names are joined by a slash, and fields end with NUL: no name can hold either. */
  private static final List<String> FIELDS =
      List.of(
          "{{.ImportPath}}",
          "{{.Name}}",
          "{{.DepOnly}}",
          "{{join .GoFiles \"/\"}}/{{join .CgoFiles \"/\"}}",
          "{{join .TestGoFiles \"/\"}}/{{join .XTestGoFiles \"/\"}}",
          "{{join .IgnoredGoFiles \"/\"}}",
          "{{.Dir}}",
          "{{with .Error}}{{.}}{{end}}",
          "{{join .Imports \",\"}}{{if not .DepOnly}},{{join .TestImports \",\"}},{{join .XTestImports \",\"}}{{end}}");

  private static final String TEMPLATE =
      FIELDS.stream().map(field -> field + "{{\"\\x00\"}}").collect(joining());

  private static final String BUILD_TEMPLATE =
      "{{context.GOOS}} {{context.GOARCH}} {{context.CgoEnabled}} {{join context.BuildTags \",\"}}"
          + " {{context.Compiler}},{{join context.ReleaseTags \",\"}},{{join context.ToolTags \",\"}}";

  private final SessionKey key;
  private final Watcher.Facts facts;

  PackageLister(SessionKey key, Watcher.Facts facts) {
    this.key = key;
    this.facts = facts;
  }

  /** The packages that gopls loads. Like gopls's first load, this downloads what is missing. */
  Packages listAll() throws IOException {
    Packages packages = new Packages(this);
    String driver = GoEnv.driver(key.build().variables());
    if (driver != null && new DriverListing(driver, key, command()).listInto(packages)) {
      return packages;
    }
    List<String> arguments = new ArrayList<>(List.of("-deps", "-test"));
    key.workspace().spelledModules().forEach(module -> arguments.add(module + "/..."));
    GoCommand.Outcome outcome = list(command(), arguments, true, packages);
    packages.finish(
        outcome.complaint().isEmpty() ? checkUnusedWorkFile() : outcome.complaint(),
        outcome.downloaded());
    return packages;
  }

  /** The packages that match a pattern, loaded or not. */
  Packages lookUp(String pattern, boolean download) throws IOException {
    Packages found = new Packages(this);
    GoCommand command = download ? command() : command().with("GOPROXY", "off");
    found.finish(list(command, List.of("--", pattern), false, found).complaint(), false);
    return found;
  }

  /** The port and the tags that the go command builds with. */
  Build build() throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    String complaint =
        command()
            .list(BUILD_TEMPLATE, List.of("unsafe"), output -> output.transferTo(text))
            .complaint();
    String[] words = text.toString(UTF_8).strip().split(" ", -1);
    if (!complaint.isEmpty() || words.length != 5) {
      throw new LoadFailure(key.workspace().root(), complaint);
    }
    return new Build(
        new Port(words[0], words[1]),
        words[2].equals("true"),
        Set.copyOf(parts(words[3], ",")),
        Set.copyOf(parts(words[4], ",")));
  }

  /** Whether an import that is not found is a mistake in the code, which gopls reports itself. */
  boolean isLocalOrStandard(String importPath) {
    return !importPath.split("/", 2)[0].contains(".")
        || facts.modulePaths().stream()
            .anyMatch(module -> (importPath + "/").startsWith(module + "/"));
  }

  private GoCommand command() {
    return new GoCommand(key, facts.backdated());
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
    return command()
        .with("GOWORK", setting)
        .go(
            List.of("work", "edit", "-json"),
            output -> output.transferTo(OutputStream.nullOutputStream()))
        .complaint();
  }

  private GoCommand.Outcome list(
      GoCommand command, List<String> arguments, boolean own, Packages into) throws IOException {
    return command.list(
        TEMPLATE,
        arguments,
        output -> {
          List<String> fields = new ArrayList<>();
          ByteArrayOutputStream field = new ByteArrayOutputStream();
          byte[] piece = new byte[16 << 10];
          for (int length = output.read(piece); length > 0; length = output.read(piece)) {
            int start = 0;
            for (int at = 0; at < length; at++) {
              if (piece[at] == 0) {
                field.write(piece, start, at - start);
                start = at + 1;
                fields.add(field.toString(UTF_8));
                field.reset();
                if (fields.size() == FIELDS.size()) {
                  add(fields, own, into);
                  fields.clear();
                }
              }
            }
            field.write(piece, start, length - start);
          }
        });
  }

  private void add(List<String> fields, boolean own, Packages into) {
    // "p [q.test]" is package p as it is built for q's tests, and may be the only entry for p.
    String id = fields.get(0).strip();
    String path = id.split(" ", 2)[0];
    boolean named = fields.get(2).equals("false");
    String error = fields.get(7).strip();
    if (fields.get(6).isEmpty()) {
      if (!error.isEmpty() && (named || !isLocalOrStandard(path) || !isPlainlyAbsent(error))) {
        into.addMissing(error);
      }
      return;
    }
    if (named && (!path.equals(id) || (path.endsWith(".test") && fields.get(1).equals("main")))) {
      return;
    }
    into.addImports(path, parts(fields.get(8), ","));
    boolean mine = own && named;
    into.add(
        new GoPackage(
            path,
            fields.get(1),
            Path.of(fields.get(6)),
            mine,
            parts(fields.get(3), "/"),
            mine ? parts(fields.get(4), "/") : List.of(),
            named ? parts(fields.get(5), "/") : List.of()));
  }

  /**
   * Whether an error says only that a package does not exist. A local module can also be unusable
   * because a go.sum entry or its replacement directory is missing.
   */
  private static boolean isPlainlyAbsent(String error) {
    return !error.contains("go.sum") && !error.contains("replacement directory");
  }

  private static List<String> parts(String joined, String separator) {
    List<String> parts = new ArrayList<>();
    for (String part : joined.split(separator, -1)) {
      if (!part.isEmpty()) {
        parts.add(part);
      }
    }
    return List.copyOf(parts);
  }
}
