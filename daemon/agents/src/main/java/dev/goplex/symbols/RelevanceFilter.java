package dev.goplex.symbols;

import java.util.Set;

/**
 * Tells from its text whether a file can matter to a question about a declaration.
 *
 * @param identifiers a file matters only if it uses one of these
 * @param needsScope whether a use must have the declaration in scope, and cannot reach it through a
 *     value
 */
public record RelevanceFilter(Set<String> identifiers, Range range, boolean needsScope) {
  /** Which files can matter. */
  public enum Range {
    /** The files in the declaration's folder that use one of the identifiers. */
    PACKAGE,
    /**
     * All files in the declaration's folder, because code that never names a method can still tie
     * it to an interface.
     */
    WHOLE_PACKAGE,
    /**
     * The files that use one of the identifiers, and are in the declaration's folder or import its
     * package.
     */
    IMPORTERS,
    /**
     * Any file that uses one of the identifiers, because using a field or a method needs no import.
     */
    MENTIONS,
    /**
     * As {@link #MENTIONS}, plus the client's build of each module, because a type can gain a
     * method by embedding without naming it.
     */
    MODULES,
    /** Every build of every module. */
    BUILDS
  }

  /** For the uses of what is declared at a place. */
  public static RelevanceFilter inUsesOf(Place declaration) {

    return new RelevanceFilter(
        Set.of(declaration.word()),
        !isVisibleOutside(declaration)
            ? Range.PACKAGE
            : isTopLevel(declaration) ? Range.IMPORTERS : Range.MENTIONS,
        isTopLevel(declaration));
  }

  /** Whether a place declares a name in its package's scope, and no member or local name. */
  static boolean isTopLevel(Place declaration) {
    return declaration
        .declared()
        .filter(symbol -> symbol.declaration().owner().isEmpty())
        .isPresent();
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
