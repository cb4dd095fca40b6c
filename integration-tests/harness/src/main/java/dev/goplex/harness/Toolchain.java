package dev.goplex.harness;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The real go and gopls of this machine, and the caches that all sandboxes share. */
public final class Toolchain {
  private static final Path HOME = Path.of(System.getProperty("user.home"));
  private static final Path GO = find("go");
  private static final Path GOPLS = find("gopls");
  private static final Path GO_CACHE = goEnv("GOCACHE");
  private static final Path MODULE_CACHE = goEnv("GOMODCACHE");

  private Toolchain() {}

  public static Path go() {
    return GO;
  }

  /** The first gopls on PATH, where {@code scripts/test} puts the pinned one; else ~/go/bin's. */
  public static Path gopls() {
    return GOPLS;
  }

  /** Without these, each gopls under a scratch home would index for some 20 seconds. */
  static Map<String, String> cacheVariables() {
    return Map.of(
        "GOCACHE", GO_CACHE.toString(),
        "GOMODCACHE", MODULE_CACHE.toString(),
        "GOPLSCACHE", userCache().resolve("gopls").toString());
  }

  static Path userCache() {
    String named = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    return new Folder(named.isEmpty() ? HOME.resolve(".cache") : Path.of(named)).root();
  }

  private static Path find(String name) {
    List<String> folders =
        new ArrayList<>(List.of(System.getenv("PATH").split(File.pathSeparator, -1)));
    folders.add(HOME.resolve("go/bin").toString());
    return folders.stream()
        .map(folder -> Path.of(folder, name))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .map(file -> Unchecked.get(file::toRealPath))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException(name + " is not on PATH; use scripts/test"));
  }

  private static Path goEnv(String name) {
    Command command =
        new Command(List.of(GO.toString(), "env", name), HOME, System.getenv(), child -> {});
    return Path.of(command.run().orFail().stdout().strip());
  }
}
