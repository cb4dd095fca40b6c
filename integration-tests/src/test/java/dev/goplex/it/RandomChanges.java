package dev.goplex.it;

import dev.goplex.harness.GoModule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Random;

/** Makes random changes to a module, and says what each was. */
final class RandomChanges {
  /** A package imports only earlier ones: gopls breaks an import cycle at no fixed place. */
  private static final List<String> FOLDERS = List.of("_x", "a", "b", "c/d", "e");

  private static final List<String> FILES = List.of("a.go", "b.go", "c.go");
  private static final FileTime LONG_AGO = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));

  private final GoModule go;
  private final Random random;
  private int count;

  RandomChanges(GoModule go, long seed) {
    this.go = go;
    this.random = new Random(seed);
    for (String folder : FOLDERS) {
      go.write(folder + "/a.go", source(folder, "a.go"));
    }
  }

  String next() throws IOException {
    String folder = pick(FOLDERS);
    String name = pick(FILES);
    String file = folder + "/" + name;
    boolean exists = Files.exists(go.path(file));
    int kind = random.nextInt(10);
    if (kind == 0 && exists) {
      go.delete(file);
      return "delete " + file;
    }
    if (kind == 1 && exists) {
      go.writeKeepingTime(file, go.read(file).replaceAll("Sym\\d{4}", nextSymbol()));
      return "edit " + file + ", keeping size and time";
    }
    if (kind == 2 && Files.exists(go.path(folder))) {
      return moveFolder(folder);
    }
    if (kind == 3) {
      String version = pick(List.of("1.21", "1.22"));
      go.write("go.mod", "module ex.test/m\n\ngo " + version + "\n");
      return "set go " + version + " in go.mod";
    }
    if (kind == 4) {
      return changeBuild();
    }
    if (kind == 5) {
      go.saveByRename(file, source(folder, name));
      return "save " + file + " by rename";
    }
    Path written = go.write(file, source(folder, name));
    if (kind == 6) {
      Files.setLastModifiedTime(written, LONG_AGO);
      return "write " + file + " with an old time";
    }
    return "write " + file;
  }

  private String moveFolder(String folder) {
    String target = random.nextBoolean() ? "moved" + count++ : "../gone" + count++;
    go.move(folder, target);
    return "move " + folder + " to " + target;
  }

  private String changeBuild() {
    if (random.nextBoolean()) {
      String flags = "GOFLAGS=-tags=" + pick(List.of("special", "other"));
      go.go("env", "-w", flags).orFail();
      return "go env -w " + flags;
    }
    if (Files.exists(go.path("../go.work"))) {
      go.delete("../go.work");
      return "delete go.work";
    }
    go.write("../go.work", "go 1.22\n\nuse ./m\n");
    return "write go.work";
  }

  /** Every file declares a new symbol, and may be tagged, be broken, or use another package. */
  private String source(String folder, String name) {
    int rank = FOLDERS.indexOf(folder);
    boolean imports = rank > 0 && random.nextBoolean();
    return (random.nextInt(6) == 0 ? "//go:build special\n\n" : "")
        + "package p\n\n"
        + (imports
            ? "import q \"ex.test/m/" + pick(FOLDERS.subList(0, rank)) + "\"\n\nvar _ int = q.F()\n"
            : "")
        + (name.equals("a.go")
            ? "func F() " + pick(List.of("int", "int", "any")) + " { return 1 }\n"
            : "")
        + "func "
        + nextSymbol()
        + "() { "
        + pick(List.of("", "", "missing()", "for range 3 {}"))
        + " }\n";
  }

  private String nextSymbol() {
    return "Sym%04d".formatted(count++);
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
