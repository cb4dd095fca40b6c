package dev.goplex.symbols;

import java.util.Set;

/**
 * Tells from its text whether a file can matter to a question about a declaration.
 *
 * @param identifiers a file matters only if it uses one of these
 */
public record RelevanceFilter(Set<String> identifiers, Range range) {
  /** Which files can be concerned. */
  public enum Range {
    /** Those of the declaration's folder that use an identifier. */
    PACKAGE,
    /** All of that folder: a method is coupled to an interface by code that never names it. */
    WHOLE_PACKAGE,
    /** Those of that folder, and those that import it, if they use an identifier. */
    IMPORTERS,
    /** Any that uses an identifier: a field or a method needs no import. */
    MENTIONS,
    /** The same, and the client's build of each module: an embedding type names no method. */
    MODULES,
    /** Every build of every module. */
    BUILDS
  }

  /** For the uses of what is declared at a place. */
  public static RelevanceFilter inUsesOf(Place declaration) {
    boolean topLevel =
        declaration.declared().filter(symbol -> symbol.declaration().owner().isEmpty()).isPresent();
    return new RelevanceFilter(
        Set.of(declaration.word()),
        !isVisibleOutside(declaration)
            ? Range.PACKAGE
            : topLevel ? Range.IMPORTERS : Range.MENTIONS);
  }

  /** Whether other packages can use what is declared at a place. */
  public static boolean isVisibleOutside(Place declaration) {
    return declaration.word().codePoints().limit(1).anyMatch(Character::isUpperCase)
        || declaration.source().file().packageName().equals("builtin");
  }

  boolean staysInPackage() {
    return range == Range.PACKAGE || range == Range.WHOLE_PACKAGE;
  }

  boolean coversEveryBuild() {
    return range == Range.WHOLE_PACKAGE || range == Range.BUILDS;
  }

  boolean coversEveryModule() {
    return range == Range.MODULES || range == Range.BUILDS;
  }
}
