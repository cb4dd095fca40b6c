package dev.goplex.it.compatibility;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Product;
import dev.goplex.harness.Release;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiChangeStatus;
import japicmp.model.JApiClass;
import japicmp.output.OutputFilter;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The release's jars against today's, by japicmp. */
@ParameterizedClass
@EnumSource(Release.class)
class ReleasedClassesIT {
  private final Release release;

  ReleasedClassesIT(Release release) {
    this.release = release;
  }

  private static final Pattern OFFERED_BESIDE_THE_RESOLVER =
      Pattern.compile(".*\\.wire\\..*|.*Main");

  @Test
  void theOfferedApiIsCompatibleAndEveryPublicTypeKeepsItsName() throws IOException {
    Path current = Product.laidOutIn(Product.checkout());
    List<JApiClass> resolver = compare(release.product(), current, "goplex-workspace-resolver.jar");
    List<JApiClass> all = compare(release.product(), current, "goplex-*.jar");
    List<JApiClass> offered =
        Stream.concat(
                resolver.stream(),
                all.stream()
                    .filter(
                        type ->
                            OFFERED_BESIDE_THE_RESOLVER
                                .matcher(type.getFullyQualifiedName())
                                .matches()))
            .toList();

    assertThat(offered)
        .hasSizeGreaterThan(40)
        .filteredOn(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
        .extracting(JApiClass::getFullyQualifiedName)
        .isEmpty();
    assertThat(all)
        .filteredOn(type -> type.getChangeStatus() == JApiChangeStatus.REMOVED)
        .extracting(JApiClass::getFullyQualifiedName)
        .isEmpty();
  }

  /** The types that were public in the release, and lay in no hidden type. */
  private static List<JApiClass> compare(Path released, Path current, String jars)
      throws IOException {
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options.setAccessModifier(AccessModifier.PUBLIC);
    options.getIgnoreMissingClasses().setIgnoreAllMissingClasses(true);
    List<JApiClass> compared =
        new JarArchiveComparator(options)
            .compare(archives(released, jars), archives(current, jars));
    Options shown = Options.newDefault();
    shown.setAccessModifier(AccessModifier.PROTECTED);
    // The comparison holds private members too.
    new OutputFilter(shown).filter(compared);
    List<JApiClass> types =
        compared.stream()
            .filter(
                type ->
                    type.getAccessModifier()
                        .getOldModifier()
                        .equals(Optional.of(AccessModifier.PUBLIC)))
            .toList();
    Set<String> names = types.stream().map(JApiClass::getFullyQualifiedName).collect(toSet());
    return types.stream()
        .filter(type -> names.contains(type.getFullyQualifiedName().replaceFirst("\\$.*", "")))
        .toList();
  }

  private static List<JApiCmpArchive> archives(Path product, String glob) throws IOException {
    List<JApiCmpArchive> archives = new ArrayList<>();
    try (DirectoryStream<Path> jars = Files.newDirectoryStream(product.resolve("lib"), glob)) {
      jars.forEach(jar -> archives.add(new JApiCmpArchive(jar.toFile(), Product.VERSION)));
    }
    return archives;
  }
}
