package dev.goplex.daemon;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What each module must not know. It lives here because only this module sees all the others. */
class ArchitectureTest {
  private static final Path ROOT = WorkspaceFinder.nearest(Path.of("").toAbsolutePath(), "LICENSE");
  private static final Pattern TEST_CLASS = Pattern.compile(".*[/-]test(-classes)?/dev/goplex/.*");
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(at -> !at.matches(TEST_CLASS))
          .importPackages("dev.goplex");
  private static final String[] RESOLVER = packagesOf("workspace-resolver");
  private static final String[] PROXY = packagesOf("proxy/wire", "proxy/bridge", "proxy/commands");
  private static final String[] DAEMON =
      packagesOf("daemon/core", "daemon/agents", "daemon/editors", "daemon/server");

  @Test
  void resolverKnowsNoSocketsAndNoProtocol() throws IOException {
    noClasses()
        .that()
        .resideInAnyPackage(RESOLVER)
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\..*Socket.*|java\\.net\\.http\\..*|io\\.netty\\..*")
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage(PROXY)
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage(DAEMON)
        .check(PRODUCT);
    assertThat(sourcesWith("workspace-resolver/src/main", "jsonrpc|\"(tools|textDocument)/"))
        .isEmpty();
  }

  @Test
  void proxyKnowsNeitherNettyNorTheDaemon() {
    noClasses()
        .that()
        .resideInAnyPackage(PROXY)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.netty..")
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage(DAEMON)
        .check(PRODUCT);
  }

  @Test
  void proxyKnowsNoToolAndOfLspOnlyLifecycleAndDocumentSync() throws IOException {
    assertThat(sourcesWith("proxy", "\"go_\\w+\"|\"textDocument/(?!did|publishDiagnostics)\\w"))
        .filteredOn(source -> source.toString().contains("/src/main/"))
        .as("the self-test plays an agent, and only for its own copy")
        .allMatch(source -> source.toString().endsWith("SelfTest.java"));
  }

  @Test
  void daemonUsesOnlyTheWirePackageOfProxy() {
    noClasses()
        .that()
        .resideInAnyPackage(DAEMON)
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(PROXY).and(not(resideInAPackage("dev.goplex.wire"))))
        .orShould()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(PRODUCT);
  }

  @Test
  void daemonKnowsNoStdioBeyondItsEntryPoints() {
    noClasses()
        .that()
        .resideInAnyPackage(DAEMON)
        .and()
        .resideOutsideOfPackage("dev.goplex.daemon")
        .should()
        .accessField(System.class, "in")
        .orShould()
        .accessField(System.class, "out")
        .check(PRODUCT);
  }

  /** They are compiled after this module, so their sources are read instead. */
  @Test
  void integrationTestsUseNoInternalClass() throws IOException {
    List<String> internal =
        Stream.of(RESOLVER, PROXY, DAEMON)
            .flatMap(Stream::of)
            .map(name -> name.replace("..", "."))
            .map(Pattern::quote)
            .toList();

    for (String module : List.of("", "/harness", "/benchmark")) {
      assertThat(sourcesWith("integration-tests" + module + "/src", String.join("|", internal)))
          .isEmpty();
    }
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.goplex.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void packagesAreNamedForWhatTheyDo() {
    noClasses()
        .should()
        .resideInAnyPackage("..util..", "..utils..", "..common..", "..impl..")
        .check(PRODUCT);
  }

  private static String[] packagesOf(String... modules) {
    return Stream.of(modules)
        .flatMap(
            module -> Stream.of(ROOT.resolve(module + "/src/main/java/dev/goplex").toFile().list()))
        .map(name -> "dev.goplex." + name + "..")
        .toArray(String[]::new);
  }

  private static List<Path> sourcesWith(String folder, String regex) throws IOException {
    Pattern pattern = Pattern.compile(regex);
    List<Path> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(ROOT.resolve(folder))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
        if (pattern.matcher(Files.readString(file)).find()) {
          found.add(file);
        }
      }
    }
    return found;
  }
}
