package dev.goplex.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.settings.Option;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a project's files may set without being trusted. All that is not listed here is held back.
 */
final class SettingsAllowedWithoutTrust {
  private static final Set<String> GOPLS =
      words(
          "directoryFilters templateExtensions memoryMode expandWorkspaceToModule standaloneTags workspaceFiles hoverKind linksInHover"
              + " usePlaceholders completionBudget matcher experimentalPostfixCompletions completeFunctionCalls importShortcut symbolMatcher"
              + " symbolStyle symbolScope analyses staticcheck annotations diagnosticsDelay diagnosticsTrigger analysisProgressReporting hints"
              + " codelenses semanticTokens noSemanticString noSemanticNumber semanticTokenTypes semanticTokenModifiers newGoFileHeader"
              + " renameMovesSubpackages moveType local gofumpt verboseOutput");

  private static final Set<String> VARIABLES =
      words(
          "GOOS GOARCH GO386 GOAMD64 GOARM GOARM64 GOMIPS GOMIPS64 GOPPC64 GORISCV64 GOWASM CGO_ENABLED GOEXPERIMENT GO111MODULE GOFIPS140");

  private static final Pattern PLAIN = Pattern.compile("[\\w.,]*");
  private static final Pattern TAGS = Pattern.compile("[\\w., ]*");
  private static final Pattern FLAG =
      Pattern.compile(
          "--?(tags=[\\w., ]*|race|msan|asan|trimpath|mod=(readonly|vendor)|buildvcs=false)");

  private SettingsAllowedWithoutTrust() {}

  /** The entry, or as much of it as is harmless; empty if nothing is. */
  static Optional<Entry> partOf(Entry written) {
    Entry entry = written.part(0).equals("profile") ? written.moved(2, List.of()) : written;
    JsonNode value = entry.value();
    if (entry.name().equals("gopls.buildFlags") || entry.name().equals("env.GOFLAGS")) {
      List<String> all =
          value.isArray()
              ? value.valueStream().map(JsonNode::asText).toList()
              : Stream.of(value.asText().split("\\s+", -1))
                  .filter(flag -> !flag.isEmpty())
                  .toList();
      List<String> kept = harmlessFlags(all);
      JsonNode part =
          value.isArray()
              ? StoredJson.MAPPER.valueToTree(kept)
              : TextNode.valueOf(String.join(" ", kept));
      return kept.size() == all.size()
          ? Optional.of(written)
          : kept.isEmpty() ? Optional.empty() : Optional.of(written.with(part));
    }
    boolean harmless =
        switch (entry.part(0)) {
          case "gopls" -> GOPLS.contains(entry.part(1));
          case "env" ->
              (VARIABLES.contains(entry.part(1)) && PLAIN.matcher(value.asText()).matches())
                  || (entry.part(1).equals("GOWORK") && value.asText().equals("off"));
          case "root" -> true;
          default ->
              Validation.option(entry.part(0))
                  .filter(option -> option.reach() == Option.Reach.ANY_FILE)
                  .isPresent();
        };
    return harmless ? Optional.of(written) : Optional.empty();
  }

  private static List<String> harmlessFlags(List<String> flags) {
    List<String> kept = new ArrayList<>();
    for (int i = 0; i < flags.size(); i++) {
      if (flags.get(i).matches("--?tags")
          && i + 1 < flags.size()
          && TAGS.matcher(flags.get(i + 1)).matches()) {
        kept.addAll(flags.subList(i, ++i + 1));
      } else if (FLAG.matcher(flags.get(i)).matches()) {
        kept.add(flags.get(i));
      }
    }
    return kept;
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }
}
