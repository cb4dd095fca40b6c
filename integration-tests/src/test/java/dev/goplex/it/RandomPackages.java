package dev.goplex.it;

import dev.goplex.it.RandomRepository.Module;
import dev.goplex.it.RandomRepository.Part;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * The Go files of a random module. All modules declare the same names, so each symbol has
 * namesakes. Nothing imports the standard library, which keeps the go command fast.
 */
final class RandomPackages {
  /** What every module's {@code api.go} declares. */
  static final List<String> SYMBOLS =
      List.of("Greet", "Limit", "Count", "Item", "Item.Size", "Item.Weight", "Shape", "Shape.Area");

  /** What its files {@code twin_GOOS.go} each declare. */
  static final List<String> TWINS = List.of("Native", "Handle", "Handle.Fd", "Handle.Close");

  private static final String API =
      """
      const Limit = 3

      var Count int

      func Greet() string { return "hi" }

      type Item struct{ Size int }

      func (i Item) Weight() int { return i.Size }

      type Shape interface{ Area() int }

      type Dot struct{}

      func (Dot) Area() int { return 0 }

      var _ Shape = Dot{}
      """;

  private static final String TWIN =
      """
      func Native() int { return 1 }

      type Handle struct{ Fd int }

      func (h Handle) Close() int { return h.Fd }
      """;

  /** In these, {@code @} stands for a package's qualifier and {@code #} for a unique number. */
  private static final List<String> USES =
      List.of(
          "var _ = @Greet()",
          "var _ [@Limit]int",
          "func Add#() { @Count++ }",
          "var _ = @Item{Size: 1}",
          "func Weigh#(item *@Item) int { return item.Weight() + item.Size }",
          "type Box# struct{ @Item }\n\nvar _ = Box#{}.Size + Box#{}.Item.Weight()",
          "func Measure#(shape @Shape) int { return shape.Area() }",
          "type Ring# struct{}\n\nfunc (Ring#) Area() int { return 2 }\n\nvar _ @Shape = Ring#{}");

  private static final List<String> TWIN_USES =
      List.of("var _ = @Native()", "var _ = @Handle{Fd: 1}.Close()");

  /** A kind of file: the end of its name, and the lines around its package clause. */
  private record Kind(String ending, String before, String after) {}

  private final Random random;
  private final Set<Part> parts;
  private final GoJudge.Platforms platforms;
  private int number;

  RandomPackages(Random random, Set<Part> parts, GoJudge.Platforms platforms) {
    this.random = random;
    this.parts = parts;
    this.platforms = platforms;
  }

  /** The texts of a module's files, by their names in its folder. */
  Map<String, String> filesOf(Module module) {
    Map<String, String> files = new LinkedHashMap<>();
    String clause = "package " + module.name() + "\n\n";
    files.put("api.go", clause + API);
    if (parts.contains(Part.BUILDS)) {
      files.put("twin_" + platforms.system() + ".go", clause + TWIN);
      files.put("twin_windows.go", clause + TWIN + "\nfunc OnlyThere() {}\n");
      files.put("there_windows.go", clause + "var _ = OnlyThere\n");
    }
    List<Module> used = new ArrayList<>(module.needs());
    for (Module need : module.needs()) {
      files.put(
          "pass" + need.name() + ".go",
          clause
              + "import \"%s\"\n\nfunc From%s() (item %<s.Item) { return }\n"
                  .formatted(need.path(), need.name()));
    }
    used.add(module);
    for (Module target : used) {
      for (int count = 2 + random.nextInt(3); count > 0; count--) {
        addUser(files, module, target);
      }
    }
    return files;
  }

  /** A package that declares and uses the same names, and has nothing to do with the others. */
  Map<String, String> namesakes() {
    Map<String, String> files = new LinkedHashMap<>();
    files.put("other/other.go", "package other\n\n" + API);
    if (parts.contains(Part.BUILDS)) {
      files.put(
          "other/other_windows.go",
          "package other\n\n" + TWIN + "\nvar _ = Item{Size: Limit}.Weight() + len(Greet())\n");
    }
    return files;
  }

  /** A file that uses some of the target's symbols, so that no name is in every file. */
  private void addUser(Map<String, String> files, Module module, Module target) {
    Kind kind = pick(kinds());
    boolean external = kind.ending.equals("_test.go") && random.nextBoolean();
    boolean imports = external || !target.equals(module);
    String alias = imports && random.nextInt(4) == 0 ? "alias" : "";
    String clause = "package " + module.name() + (external ? "_test" : "") + "\n\n";

    List<String> uses = new ArrayList<>(USES);
    if (parts.contains(Part.BUILDS)) {
      uses.addAll(TWIN_USES);
    }
    // A field of a module that this file does not import, and this module perhaps nowhere.
    target.needs().forEach(need -> uses.add("var _ = @From" + need.name() + "().Size"));
    Collections.shuffle(uses, random);
    List<String> chosen = new ArrayList<>(uses.subList(0, 2 + random.nextInt(4)));
    String id = String.valueOf(++number);
    if (!external && random.nextInt(4) == 0) {
      // Only the new file ties this method to the interface, and it may never spell its name.
      files.put(
          "square" + id + ".go",
          clause
              + "type Square# struct{}\n\nfunc (Square#) Area() int { return 4 }\n"
                  .replace("#", id));
      chosen.add("var _ @Shape = Square#{}");
    }
    files.put(
        "use" + id + kind.ending,
        kind.before
            + clause
            + kind.after
            + (imports ? ("import " + alias).strip() + " \"" + target.path() + "\"\n\n" : "")
            + String.join("\n\n", chosen)
                .replace("@", imports ? (alias.isEmpty() ? target.name() : alias) + "." : "")
                .replace("#", id)
            + "\n");
  }

  private List<Kind> kinds() {
    Kind test = new Kind("_test.go", "", "");
    List<Kind> kinds = new ArrayList<>(List.of(new Kind(".go", "", ""), test, test));
    if (parts.contains(Part.BUILDS)) {
      kinds.add(new Kind("_windows.go", "", ""));
      kinds.add(new Kind("_windows_test.go", "", ""));
      kinds.add(new Kind("_" + platforms.otherProcessor() + ".go", "", ""));
      kinds.add(new Kind(".go", "//go:build !" + platforms.system() + "\n\n", ""));
      kinds.add(new Kind(".go", "//go:build integration\n\n", ""));
      kinds.add(new Kind("_test.go", "//go:build integration\n\n", ""));
    }
    if (parts.contains(Part.CGO)) {
      kinds.add(new Kind(".go", "", "import \"C\"\n\n"));
      kinds.add(new Kind(".go", "//go:build !cgo\n\n", ""));
    }
    return kinds;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
