package dev.goplex.cli;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes zsh's completion function. picocli's own script needs zsh's emulation of bash. */
final class ZshCompletion {
  private static final String SCRIPT =
      """
      #compdef %1$s

      _goplex() {
        local name=$service
        if [[ $name == goplex ]] && (( CURRENT > 2 )); then
          name="goplex $words[2]"
          shift words
          (( CURRENT-- ))
        fi
        case $name in
      %2$s  esac
      }

      # Loaded from fpath, or sourced.
      if [[ $funcstack[1] == _goplex ]]; then _goplex "$@"; else compdef _goplex %1$s; fi
      """;

  private ZshCompletion() {}

  static String script(Map<String, CommandSpec> programs) {
    StringBuilder cases = new StringBuilder();
    programs.forEach(
        (name, program) -> {
          cases.append(branch(name, program));
          program
              .subcommands()
              .forEach(
                  (word, command) ->
                      cases.append(branch(name + " " + word, command.getCommandSpec())));
        });
    return SCRIPT.formatted(String.join(" ", programs.keySet()), cases);
  }

  private static String branch(String name, CommandSpec command) {
    List<String> specs = new ArrayList<>();
    for (OptionSpec option : command.options()) {
      String help =
          "[" + String.join(" ", option.description()).replaceAll("[\\[\\]]", "\\\\$0") + "]";
      for (String flag : option.names()) {
        specs.add(
            option.arity().max() == 0 ? flag + help : "*" + flag + "=" + help + value(option));
      }
    }
    command
        .positionalParameters()
        .forEach(each -> specs.add((each.isMultiValue() ? "*" : "") + value(each)));
    if (!command.subcommands().isEmpty()) {
      specs.add(
          command.subcommands().entrySet().stream()
              .filter(each -> !each.getValue().getCommandSpec().usageMessage().hidden())
              .map(
                  each ->
                      each.getKey()
                          + "\\:"
                          + escaped(each.getValue().getCommandSpec().usageMessage().description()))
              .collect(joining(" ", ":command:((", "))")));
    }
    return specs.stream()
        .map(spec -> " \\\n      " + quoted(spec))
        .collect(joining("", "    " + quoted(name) + ") _arguments", " ;;\n"));
  }

  private static String value(ArgSpec argument) {
    Iterable<String> words = argument.completionCandidates();
    String label = argument.paramLabel();
    String files = label.equals("DIR") ? "_files -/" : label.matches("PATH|FILE") ? "_files" : " ";
    return ":"
        + escaped(label)
        + ":"
        + (words == null ? files : "(" + String.join(" ", words) + ")");
  }

  private static String escaped(String... lines) {
    return String.join(" ", lines).replaceAll("[^\\w.,-]", "\\\\$0");
  }

  private static String quoted(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }
}
