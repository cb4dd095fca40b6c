package dev.goplex.it;

import static java.util.stream.Collectors.joining;

import dev.goplex.harness.Folder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Lays out a repository of several modules that compile, among folders that must not count. */
final class RandomRepository {
  /** What a repository may be made of, beyond one module in one build. */
  enum Part {
    MODULES,
    BUILDS,
    CGO,
    LOAD_FAILURES
  }

  /** {@code folder} is empty or ends in a slash. {@code needs} is what it imports directly. */
  record Module(String name, String folder, List<Module> needs, boolean inWork) {
    String path() {
      return "ex.test/" + name;
    }

    List<Module> allNeeds() {
      List<Module> all = new ArrayList<>(needs);
      needs.forEach(need -> all.addAll(need.allNeeds()));
      return all.stream().distinct().toList();
    }
  }

  private final Folder top;
  private final Random random;
  private final Set<Part> parts;
  private final RandomPackages packages;
  private final boolean hasWork;
  private final List<Module> modules = new ArrayList<>();
  private final Map<String, String> bystanders = new LinkedHashMap<>();

  RandomRepository(Folder top, Random random, Set<Part> parts, RandomPackages packages) {
    this.top = top;
    this.random = random;
    this.parts = parts;
    this.packages = packages;
    hasWork = random.nextInt(3) == 0;
    int count = parts.contains(Part.MODULES) ? 2 + random.nextInt(2) : 1;
    while (modules.size() < count) {
      addModule();
    }
    top.write(".gitignore", "out/\n");
    for (String folder : List.of("testdata", "_old", ".cache", "node_modules", "out")) {
      if (random.nextBoolean()) {
        addFixture(anyModule().folder() + folder + "/copy/");
      }
    }
  }

  List<Module> modules() {
    return List.copyOf(modules);
  }

  Module anyModule() {
    return modules.get(random.nextInt(modules.size()));
  }

  /** The files that no rename may touch, with their texts: namesakes and fixtures. */
  Map<String, String> bystanders() {
    return bystanders;
  }

  /** A new module, which may use any of the earlier ones. */
  Module addModule() {
    String name = "m" + modules.size();
    List<Module> needs =
        modules.stream()
            .filter(earlier -> random.nextInt(4) < (earlier.equals(last()) ? 3 : 1))
            .toList();
    boolean inWork = hasWork && (modules.isEmpty() || random.nextBoolean());
    Module module = new Module(name, folderFor(name), needs, inWork);
    modules.add(module);
    // In a go.work, a module finds the others without naming them.
    boolean implicit =
        inWork && module.allNeeds().stream().allMatch(Module::inWork) && random.nextBoolean();
    top.write(
        module.folder() + "go.mod",
        goMod(module.path(), module.folder(), implicit ? List.of() : module.allNeeds()));
    packages.filesOf(module).forEach((file, text) -> top.write(module.folder() + file, text));
    packages.namesakes().forEach((file, text) -> addBystander(module.folder() + file, text));
    if (hasWork) {
      top.write(
          "go.work",
          modules.stream()
              .filter(Module::inWork)
              .map(used -> "use ./" + used.folder().replaceAll("/$", "") + "\n")
              .collect(joining("", "go 1.24\n\n", "")));
    }
    return module;
  }

  private Module last() {
    return modules.get(modules.size() - 1);
  }

  /** At the top, beside the others, deep down, or inside another module. */
  private String folderFor(String name) {
    List<String> choices = new ArrayList<>(List.of(name + "/", "svc/" + name + "/"));
    if (modules.stream().noneMatch(module -> module.folder().isEmpty())) {
      choices.add("");
    }
    if (parts.contains(Part.MODULES)) {
      choices.add("a/b/c/d/e/" + name + "/");
    }
    if (!modules.isEmpty()) {
      choices.add(anyModule().folder() + "plugins/" + name + "/");
    }
    return choices.get(random.nextInt(choices.size()));
  }

  /** A module that uses the first one and does not compile. */
  private void addFixture(String folder) {
    Module used = modules.get(0);
    addBystander(folder + "go.mod", goMod("ex.test/fixture", folder, List.of(used)));
    addBystander(
        folder + "fixture.go",
        "package fixture\n\nimport \"%s\"\n\nvar Wrong int = m0.Greet() + m0.Limit\n"
            .formatted(used.path()));
  }

  private void addBystander(String file, String text) {
    top.write(file, text);
    bystanders.put(file, text);
  }

  private String goMod(String path, String folder, List<Module> needs) {
    StringBuilder text = new StringBuilder("module " + path + "\n\ngo 1.24\n");
    for (Module need : needs) {
      String way = top.path(folder).relativize(top.path(need.folder())).toString();
      text.append("\nrequire %s v0.0.0\n".formatted(need.path()))
          .append(
              "\nreplace %s => %s%s\n"
                  .formatted(need.path(), way.startsWith("..") ? "" : "./", way));
    }
    return text.toString();
  }
}
