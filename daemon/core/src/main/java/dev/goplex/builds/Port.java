package dev.goplex.builds;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A system and an architecture that Go builds for: {@code GOOS} and {@code GOARCH}. */
public record Port(String system, String architecture) {
  /** The ports that {@code go tool dist list} prints, the most used first. */
  static final List<Port> ALL =
      Stream.of(
              "linux amd64 arm64 386 arm riscv64 ppc64le ppc64 s390x loong64 mips mipsle mips64 mips64le",
              "windows amd64 arm64 386",
              "darwin arm64 amd64",
              "freebsd amd64 arm64 386 arm",
              "openbsd amd64 arm64 386 arm ppc64 riscv64",
              "netbsd amd64 arm64 386 arm",
              "dragonfly amd64",
              "solaris amd64",
              "illumos amd64",
              "aix ppc64",
              "js wasm",
              "wasip1 wasm",
              "plan9 amd64 386 arm",
              "android arm64 amd64 386 arm",
              "ios arm64 amd64")
          .map(line -> List.of(line.split(" ", -1)))
          .flatMap(words -> words.stream().skip(1).map(one -> new Port(words.get(0), one)))
          .toList();

  /**
   * The GOOS values that the go command recognizes in a file name, including some that it cannot
   * build for.
   */
  private static final Set<String> SYSTEMS = known(Port::system, "hurd nacl zos");

  private static final Set<String> ARCHITECTURES =
      known(
          Port::architecture,
          "amd64p32 armbe arm64be mips64p32 mips64p32le ppc riscv s390 sparc sparc64");

  private static final Pattern ENDING = Pattern.compile("(_test)?\\..*$");
  private static final Set<String> NOT_UNIX =
      Set.of("windows", "js", "wasip1", "plan9", "nacl", "zos");

  private static final Map<String, String> DERIVED_FROM =
      Map.of("android", "linux", "illumos", "solaris", "ios", "darwin");

  /** Whether this is the name of a system or of an architecture. */
  static boolean isName(String word) {
    return SYSTEMS.contains(word) || ARCHITECTURES.contains(word);
  }

  /** Whether a file's name ends in a system or an architecture, as {@code f_arm_test.go} does. */
  public static boolean isNamedIn(String fileName) {
    int dot = fileName.indexOf('.');
    String stem = dot < 0 ? fileName : fileName.substring(0, dot);
    int end = stem.length() - (stem.endsWith("_test") ? "_test".length() : 0);
    int underscore = stem.lastIndexOf('_', end - 1);
    return underscore >= 0 && isName(stem.substring(underscore + 1, end));
  }

  /**
   * Without cgo, the go command lists the programs and tests of some ports with an error and
   * without their imports.
   */
  public boolean needsCgo() {
    return system.equals("ios") || (system.equals("android") && !architecture.equals("arm64"));
  }

  /** Whether the go command sets this tag when it builds for the port. */
  boolean sets(String tag) {
    return tag.equals(system)
        || tag.equals(architecture)
        || tag.equals(DERIVED_FROM.get(system))
        || (tag.equals("unix") && !NOT_UNIX.contains(system));
  }

  /**
   * The system, the architecture or both that a name such as {@code f_linux_arm64_test.go} asks
   * for.
   */
  public static List<String> namedBy(String fileName) {
    String[] parts = ENDING.matcher(fileName).replaceFirst("").split("_", -1);
    String last = parts[parts.length - 1];
    if (parts.length > 2
        && SYSTEMS.contains(parts[parts.length - 2])
        && ARCHITECTURES.contains(last)) {
      return List.of(parts[parts.length - 2], last);
    }
    return parts.length > 1 && isName(last) ? List.of(last) : List.of();
  }

  private static Set<String> known(Function<Port, String> part, String more) {
    return Stream.concat(ALL.stream().map(part), Stream.of(more.split(" ", -1)))
        .collect(Collectors.toUnmodifiableSet());
  }
}
