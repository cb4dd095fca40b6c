package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.goplex.engine.GoProcesses;
import dev.goplex.syntax.ImportList;
import dev.goplex.watch.Watcher;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The packages that gopls loads for a workspace, dependencies included, as the go command lists
 * them.
 */
public final class Packages {
  /** File names are joined by the one character that none can hold. */
  private static final String FORMAT =
      "{{.ImportPath}}\t{{.Name}}\t{{.DepOnly}}\t{{join .GoFiles \"/\"}}/{{join .CgoFiles \"/\"}}"
          + "\t{{join .TestGoFiles \"/\"}}/{{join .XTestGoFiles \"/\"}}\t{{join .IgnoredGoFiles \"/\"}}\t{{.Dir}}";

  private static final int FIELDS = 7;
  private static final long LIMIT_SECONDS = 120;

  private final SessionKey key;
  private final Watcher.Facts facts;
  private final Map<Path, GoPackage> byFolder = new TreeMap<>();
  private final Map<String, GoPackage> byPath = new HashMap<>();
  private String complaint = "";

  private Packages(SessionKey key, Watcher.Facts facts) {
    this.key = key;
    this.facts = facts;
  }

  /** Runs {@code go list}. If that fails, no file counts as loaded, which is slow but safe. */
  static Packages list(SessionKey key, Watcher.Facts facts) throws IOException {
    Packages packages = new Packages(key, facts);
    packages.run(
        Stream.concat(
                Stream.of("-deps", "-test"),
                facts.modules().stream().map(module -> module + "/..."))
            .toList(),
        true);
    return packages;
  }

  /** The packages that match a pattern, loaded or not. Blocks. */
  public Collection<GoPackage> lookUp(String pattern) throws IOException {
    Packages found = new Packages(key, facts);
    found.run(List.of("--", pattern), false);
    return found.all();
  }

  /** In the order of their folders. */
  public Collection<GoPackage> all() {
    return Collections.unmodifiableCollection(byFolder.values());
  }

  public Optional<GoPackage> in(@Nullable Path folder) {
    return Optional.ofNullable(folder).map(byFolder::get);
  }

  /** The name of the package at an import path; a guess if it is not loaded. */
  public String nameOf(String path) {
    GoPackage known = byPath.get(path);
    return known == null ? ImportList.guessName(path) : known.name();
  }

  public boolean contains(Path file) {
    return in(file.getParent()).filter(known -> known.files().contains(file)).isPresent();
  }

  /** What the go command said if it listed nothing. */
  public String complaint() {
    return byFolder.isEmpty() ? complaint : "";
  }

  private void run(List<String> arguments, boolean own) throws IOException {
    Path go = requireNonNull(key.build().go());
    List<String> command =
        new ArrayList<>(List.of(go.toString(), "list", "-e", "-buildvcs=false", "-f", FORMAT));
    command.addAll(key.buildFlags());
    command.addAll(arguments);
    ProcessBuilder builder =
        GoProcesses.builder(go, command).directory(key.workspace().root().toFile());
    builder.environment().putAll(GoplsMessages.environment(key.build(), facts.backdated()));
    builder.environment().put("GOPROXY", "off");
    builder.environment().put("GOWORK", Objects.toString(key.workspace().workFile(), "off"));
    Process process = builder.redirectErrorStream(true).start();
    process
        .onExit()
        .completeOnTimeout(process, LIMIT_SECONDS, TimeUnit.SECONDS)
        .thenAccept(late -> late.toHandle().destroyForcibly());
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      lines.lines().forEach(line -> add(line.split("\t", FIELDS), own));
    }
  }

  private void add(String[] fields, boolean own) {
    if (fields.length < FIELDS) {
      complaint = complaint.isEmpty() ? String.join(" ", fields) : complaint;
      return;
    }
    // "p [q.test]" is p as it is built for q's tests, and may be its only mention.
    String path = fields[0].split(" ", 2)[0];
    boolean named = fields[2].equals("false");
    boolean forTests =
        named && (!path.equals(fields[0]) || (path.endsWith(".test") && fields[1].equals("main")));
    if (forTests || fields[6].isEmpty()) {
      return;
    }
    boolean mine = own && named;
    GoPackage found =
        new GoPackage(
            path,
            fields[1],
            Path.of(fields[6]),
            mine,
            names(fields[3]),
            mine ? names(fields[4]) : List.of(),
            mine ? names(fields[5]) : List.of());
    byPath.put(path, byFolder.merge(found.folder(), found, (old, now) -> now.own() ? now : old));
  }

  private static List<String> names(String joined) {
    return Stream.of(joined.split("/", -1)).filter(name -> !name.isEmpty()).toList();
  }
}
