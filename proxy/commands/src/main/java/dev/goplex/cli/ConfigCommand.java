package dev.goplex.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.config.Entry;
import dev.goplex.config.Schema;
import dev.goplex.config.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code goplex config}. */
@Command(
    name = "config",
    description = "Show every effective setting, where it came from, and what is held back.")
final class ConfigCommand implements Callable<Integer> {
  @Option(
      names = {"-json", "--json"},
      description = "Print JSON.")
  boolean json;

  @Option(
      names = {"-schema", "--schema"},
      description = "Print the JSON Schema of .goplex.toml and config.toml instead.")
  boolean schema;

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException {
    if (schema) {
      System.out.println(Schema.of(flags.api()).toPrettyString());
      return 0;
    }
    Settings settings = flags.settings();
    Collection<Entry> entries = settings.listing(flags.gopls);
    List<Entry> held =
        settings.heldBack().stream().flatMap(risky -> risky.entries().stream()).toList();
    if (json) {
      ObjectNode all = JsonNodeFactory.instance.objectNode();
      all.putArray("settings").addAll(entries.stream().map(Entry::describe).toList());
      all.putArray("heldBack").addAll(held.stream().map(Entry::describe).toList());
      settings.problems().forEach(all.putArray("problems")::add);
      settings.files().stream().map(Path::toString).forEach(all.putArray("files")::add);
      System.out.println(Terminal.line(all.toString()));
      return 0;
    }
    print(entries);
    if (!held.isEmpty()) {
      System.out.println("\nHeld back, since it could run code; \"goplex trust\" allows it:");
      print(held);
    }
    if (!settings.problems().isEmpty()) {
      System.out.println("\nProblems:");
      settings.problems().forEach(problem -> System.out.println(Terminal.line(problem)));
    }
    return 0;
  }

  static void print(Collection<Entry> entries) {
    int width =
        Math.min(
            60, entries.stream().mapToInt(entry -> entry.assignment().length()).max().orElse(1));
    entries.forEach(
        entry ->
            System.out.println(
                Terminal.line(
                    ("%-" + width + "s  # %s").formatted(entry.assignment(), entry.origin()))));
  }
}
