package dev.goplex.it;

import dev.goplex.harness.GoModule;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/**
 * Makes random changes of the kinds that gopls follows without a new load, and says what each was.
 */
final class RandomPackageChanges {
  /** A package imports only earlier ones: gopls breaks an import cycle at no fixed place. */
  private static final List<String> FOLDERS = List.of("p0", "p1", "p1/sub", "p2", "p3");

  private static final List<String> FILES =
      List.of("a.go", "a.go", "b.go", "a_test.go", "w_windows.go");
  private static final List<String> DEPENDENCIES = List.of("container/ring", "container/list");

  private final GoModule go;
  private final Random random;
  private int count;

  RandomPackageChanges(GoModule go, long seed) {
    this.go = go;
    this.random = new Random(seed);
    go.commit();
    go.git("branch", "other");
  }

  /** {@code fix} runs {@code go_fix} on a file. */
  String next(Consumer<String> fix) {
    String folder = pick(FOLDERS);
    String file = folder + "/" + pick(FILES);
    int kind = Files.exists(go.path(file)) ? random.nextInt(10) : 9 - random.nextInt(5);
    switch (kind) {
      case 0 -> go.delete(file);
      case 1 ->
          go.write(
              file,
              go.read(file).replaceFirst("package \\w+", "package " + pick(List.of("p", "q"))));
      case 2 ->
          go.write(
              file,
              go.read(file).startsWith("//go:build")
                  ? go.read(file).replaceFirst(".*\n", "")
                  : "//go:build special\n\n" + go.read(file));
      case 3 -> go.write(file, go.read(file).replaceAll("import _ \"container.*\n", ""));
      case 4 -> fix.accept(file);
      case 5 -> {
        return changeFolder(folder);
      }
      case 6 -> {
        return random.nextBoolean() ? switchBranch() : toggleAsset(folder);
      }
      default -> go.write(file, source(folder, file));
    }
    return List.of(
                "delete",
                "rename the package of",
                "toggle the tag of",
                "drop the dependency of",
                "fix",
                "",
                "",
                "write",
                "write",
                "write")
            .get(kind)
        + " "
        + file;
  }

  private String changeFolder(String folder) {
    if (!Files.exists(go.path(folder))) {
      return "leave " + folder;
    }
    String target = random.nextBoolean() ? "moved" + count++ : "../gone" + count++;
    go.move(folder, target);
    return "move " + folder + " to " + target;
  }

  private String toggleAsset(String folder) {
    String asset = folder + "/asset.txt";
    if (Files.exists(go.path(asset))) {
      go.delete(asset);
      return "delete " + asset;
    }
    go.write(asset, "text");
    return "write " + asset;
  }

  private String switchBranch() {
    go.write("stamp.txt", "" + count++);
    go.commit();
    go.git("checkout", "-q", go.read(".git/HEAD").contains("other") ? "main" : "other");
    return "switch branches";
  }

  private String source(String folder, String file) {
    int rank = FOLDERS.indexOf(folder);
    boolean imports = rank > 0 && random.nextBoolean();
    boolean embeds = random.nextInt(4) == 0;
    String symbol = "Sym%04d".formatted(count++);
    return (file.endsWith("_test.go") && random.nextBoolean()
            ? "package p_test\n\n"
            : "package p\n\n")
        + (imports ? "import q \"ex.test/m/" + pick(FOLDERS.subList(0, rank)) + "\"\n" : "")
        + (random.nextInt(3) == 0 ? "import _ \"" + pick(DEPENDENCIES) + "\"\n" : "")
        + (embeds
            ? "import _ \"embed\"\n\n//go:embed asset.txt\nvar text" + symbol + " string\n"
            : "")
        + (imports ? "\nvar _ int = q.F()\n" : "")
        + (file.endsWith("/a.go") ? "\nfunc F() int { return 1 }\n" : "")
        + "\nfunc "
        + symbol
        + "() { "
        + pick(List.of("", "missing()", "x := 1; x = x"))
        + " }\n";
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
