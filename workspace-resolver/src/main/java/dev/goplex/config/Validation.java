package dev.goplex.config;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.settings.Option;
import dev.goplex.settings.SettingsPaths;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks a file's entries. An invalid entry is reported and left out, and the others still apply.
 */
final class Validation {
  private static final Pattern VARIABLE = Pattern.compile("[A-Za-z_]\\w*");

  private final GoplsApi api;
  private final Path home;
  private final boolean isUserFile;

  Validation(GoplsApi api, Path home, boolean isUserFile) {
    this.api = api;
    this.home = home;
    this.isUserFile = isUserFile;
  }

  static Optional<Option> option(String key) {
    return Stream.of(Option.values()).filter(option -> option.key().equals(key)).findFirst();
  }

  /**
   * The entry with its value as goplex keeps it; empty if it is refused, for a reason that is added
   * to {@code problems}.
   */
  Optional<Entry> check(Entry written, List<String> problems) {
    boolean profiled = written.part(0).equals("profile") && written.path().size() > 2;
    Entry entry = normalize(profiled ? written.moved(2, List.of()) : written);
    String objection = objection(entry, profiled);
    if (objection != null) {
      problems.add(written.problem(objection));
      return Optional.empty();
    }
    return Optional.of(profiled ? entry.moved(0, written.path().subList(0, 2)) : entry);
  }

  /** Whether gopls takes a checked entry; if not, the reason is added to {@code problems}. */
  boolean suitsGopls(Entry checked, List<String> problems) {
    Entry entry = checked.part(0).equals("profile") ? checked.moved(2, List.of()) : checked;
    String objection = entry.part(0).equals("gopls") ? api.objection(entry) : null;
    if (objection != null) {
      problems.add(checked.problem(objection));
    }
    return objection == null;
  }

  private Entry normalize(Entry entry) {
    JsonNode value = entry.value();
    if (entry.name().equals("allow") || entry.name().equals("deny")) {
      return normalize(entry.moved(0, List.of("trust")));
    }
    if (entry.part(0).equals("trust") && value.isTextual()) {
      return entry.with(JsonNodeFactory.instance.arrayNode().add(value));
    }
    if (entry.part(0).equals("env") && (value.isNumber() || value.isBoolean())) {
      return entry.with(TextNode.valueOf(value.asText()));
    }
    if (option(entry.name()).isEmpty()) {
      return entry;
    }
    String text =
        value.isArray()
            ? value.valueStream().map(JsonNode::asText).collect(joining(","))
            : value.isBoolean() ? (value.asBoolean() ? "on" : "off") : value.asText();
    if (entry.name().equals(Option.GOPLS_PATH.key()) && text.contains("/") && text.indexOf(0) < 0) {
      text =
          (text.startsWith("~/")
                  ? home.resolve(text.substring(2))
                  : Path.of(entry.source()).resolveSibling(text))
              .normalize()
              .toString();
    }
    return entry.with(TextNode.valueOf(text));
  }

  private @Nullable String objection(Entry entry, boolean profiled) {
    JsonNode value = entry.value();
    boolean pair = entry.path().size() == 2;
    if (value.toString().contains("\uFFFD") || value.toString().contains("\\u0000")) {
      return "holds bytes that are not text; save the file as UTF-8";
    }
    return switch (entry.part(0)) {
      case "gopls" ->
          entry.path().size() > 1 ? null : "must be a table; the gopls to run is gopls-path";
      case "env" ->
          pair && VARIABLE.matcher(entry.part(1)).matches() && value.isTextual()
              ? null
              : "must be a table of variables and their text";
      case "root" ->
          entry.path().size() == 1 && value.isBoolean() && !profiled
              ? null
              : "must be true or false, at the top of the file";
      case "trust" -> {
        boolean fits =
            pair
                && Set.of("allow", "deny").contains(entry.part(1))
                && value.isArray()
                && value.valueStream().allMatch(JsonNode::isTextual);
        yield !isUserFile || profiled
            ? onlyForTheUser()
            : fits ? null : "must be allow or deny, with a list of path patterns";
      }
      default ->
          entry.part(0).equals(Option.TOOLS.key()) && pair
              ? (value.isBoolean() ? null : "must be true or false")
              : optionObjection(entry, profiled);
    };
  }

  private @Nullable String optionObjection(Entry entry, boolean profiled) {
    Option option = option(entry.name()).orElse(null);
    if (option == null) {
      List<String> names =
          Stream.concat(
                  Stream.of(Option.values()).map(Option::key),
                  Stream.of("gopls", "env", "root", "trust"))
              .toList();
      return "is not a setting of goplex" + NameSuggester.suggest(entry.part(0), names);
    }
    if (option.reach() == Option.Reach.NO_FILE) {
      return "is chosen by " + option.variable() + ", not in a file";
    }
    if (option.reach() == Option.Reach.USER_FILE && (!isUserFile || profiled)) {
      return onlyForTheUser();
    }
    String objection = option.objection(entry.value().asText());
    return objection == null ? null : "is " + entry.value() + "; " + objection;
  }

  private String onlyForTheUser() {
    return "may be set only at the top of " + SettingsPaths.userFile(home);
  }
}
