package dev.goplex.symbols;

import dev.goplex.rpc.RpcError;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.Members;
import dev.goplex.syntax.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Follows types through aliases, definitions and embedding. gopls says what each name refers to.
 */
public final class Types {
  private static final int MAX_STEPS = 30;

  /** A declared type, or a member of one, with the type arguments in force. */
  public record Instance(Symbol symbol, Map<String, TypeUse> arguments) {
    public static Instance of(Symbol symbol) {
      return new Instance(symbol, Map.of());
    }

    public TypeUse type() {
      return new TypeUse(symbol.source(), symbol.declaration().type(), arguments);
    }
  }

  private final Program program;
  private final Map<Place, Optional<Symbol>> definitions = new HashMap<>();

  public Types(Program program) {
    this.program = program;
  }

  /** The declared type that a use names, through a pointer or not; empty for any other type. */
  public Optional<Instance> named(TypeUse use) {
    Span span = use.span();
    Optional<TypeUse> argument =
        use.argumentAt(span.length() - 1).filter(unused -> Members.typeName(span).isPresent());
    if (argument.isPresent()) {
      return named(argument.get());
    }
    return Members.typeName(span)
        .flatMap(
            name ->
                definitions.computeIfAbsent(
                    new Place(use.source(), name.start()), this::definition))
        .map(
            type ->
                instantiate(
                    type, span.inside(span.find("[")).split(",").stream().map(use::part).toList()));
  }

  public static Instance instantiate(Symbol type, List<TypeUse> arguments) {
    List<String> parameters = type.declaration().typeParameters();
    Map<String, TypeUse> bound = new HashMap<>();
    for (int i = 0; i < Math.min(parameters.size(), arguments.size()); i++) {
      bound.put(parameters.get(i), arguments.get(i));
    }
    return new Instance(type, bound);
  }

  /**
   * Follows a type's definition through other named types, and returns the last one, which spells
   * out the underlying type.
   */
  public Instance underlying(Instance type) {
    return follow(type, step -> true);
  }

  /** The type that an alias stands for; any other type itself. */
  public Instance unaliased(Instance type) {
    return follow(type, step -> step.symbol.declaration().isAlias());
  }

  /** The methods that are declared with this type as their receiver. */
  public List<Symbol> methods(Symbol type) {
    return program
        .mentioningBeside(type.source(), type.declaration().name().text())
        .filter(
            found ->
                found.is(Declaration.Kind.METHOD)
                    && found.declaration().owner().equals(type.declaration().name().text()))
        .toList();
  }

  /**
   * A type's fields and methods by name, promoted ones too. A name that is ambiguous has several.
   */
  public Map<String, List<Instance>> members(Instance type) {
    Map<String, List<Instance>> all = new LinkedHashMap<>();
    Set<Symbol> seen = new HashSet<>();
    List<Instance> level = List.of(type);
    while (!level.isEmpty()) {
      Map<String, List<Instance>> found = new LinkedHashMap<>();
      List<Instance> next = new ArrayList<>();
      Map<Symbol, Integer> timesEmbedded = new HashMap<>();
      for (Instance holder : level) {
        Instance actual = unaliased(holder);
        int times = timesEmbedded.merge(actual.symbol, 1, Integer::sum);
        // A second way to a struct at the same depth makes its members ambiguous. A third adds
        // nothing.
        if (!seen.contains(actual.symbol)
            && (times == 1
                || (times == 2 && !underlying(actual).type().span().at(0).is("interface")))) {
          collect(actual, found, next);
        }
      }
      seen.addAll(timesEmbedded.keySet());
      found.forEach(all::putIfAbsent);
      level = next;
    }
    return all;
  }

  private void collect(Instance type, Map<String, List<Instance>> found, List<Instance> embedded) {
    Instance structure = underlying(type);
    List<Instance> members = new ArrayList<>();
    methods(type.symbol).forEach(method -> members.add(new Instance(method, type.arguments)));
    for (Declaration member :
        Members.of(structure.symbol.declaration().name().text(), structure.type().span())) {
      Instance instance =
          new Instance(new Symbol(structure.symbol.source(), member), structure.arguments);
      if (member.kind() == Declaration.Kind.EMBEDDED) {
        named(instance.type()).ifPresent(embedded::add);
      }
      if (member.kind() != Declaration.Kind.EMBEDDED
          || structure.type().span().at(0).is("struct")) {
        members.add(instance);
      }
    }
    members.forEach(
        member ->
            found
                .computeIfAbsent(
                    member.symbol.declaration().name().text(), first -> new ArrayList<>())
                .add(member));
  }

  private Instance follow(Instance type, Predicate<Instance> goesOn) {
    Instance last = type;
    for (int step = 0; step < MAX_STEPS && goesOn.test(last); step++) {
      Instance next = named(last.type()).orElse(last);
      if (next.symbol.equals(last.symbol)) {
        break;
      }
      last = next;
    }
    return last;
  }

  private Optional<Symbol> definition(Place use) {
    if (use.source().file().packageName().equals("builtin")) {
      return Optional.empty();
    }
    try {
      return program
          .places(program.ask("textDocument/definition", use.source(), use.parameters()))
          .stream()
          .flatMap(place -> place.declared().stream())
          .filter(symbol -> symbol.is(Declaration.Kind.TYPE))
          .findFirst();
    } catch (RpcError undefined) {
      return Optional.empty();
    }
  }
}
