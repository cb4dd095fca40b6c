package dev.goplex.refactor;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.AffectedBuilds;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.PlaceInBuild;
import dev.goplex.symbols.Symbol;
import dev.goplex.symbols.Uses;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.Members;
import dev.goplex.syntax.Span;
import dev.goplex.syntax.Token;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Gives a function other parameters, with its twins, the interfaces that it is tied to and their
 * implementers.
 */
@Internal
public final class SignatureChange {
  private static final int MAX_DECLARATIONS = 500;

  private final Codebase codebase;
  private final Symbol function;
  private final NewParameters wanted;
  private final Draft draft;
  private final Snippets snippets;

  /** The declarations that change together, by their canonical places. */
  private final Map<Place, PlaceInBuild> family = new LinkedHashMap<>();

  private final Set<SessionKey> builds = new LinkedHashSet<>();

  /** For each declaration that gains a context, its name there. */
  private final Map<Place, String> newContexts = new HashMap<>();

  private boolean matchesForeignMethods;

  private SignatureChange(PlaceInBuild origin, String parameters, Map<String, String> arguments) {
    codebase = origin.program().codebase;
    function =
        origin
            .place()
            .declared()
            .filter(symbol -> symbol.declaration().isCallable())
            .orElseThrow(
                () -> new Failure(origin.place().label() + " is neither a function nor a method"));
    if (codebase.sources.isDependency(function.source())) {
      throw new Failure(
          function.label()
              + " is declared in a dependency: "
              + codebase.sources.where(function.place()));
    }
    wanted = new NewParameters(function, parameters, arguments);
    draft = new Draft(origin.program());
    snippets = new Snippets(origin.program(), draft, function.source());
  }

  /**
   * The edit that changes what is declared at a site.
   *
   * @param parameters the new list, as Go text
   * @param arguments for a parameter's name, the expression that callers pass
   */
  public static Proposal of(PlaceInBuild origin, String parameters, Map<String, String> arguments) {
    return new SignatureChange(origin, parameters, arguments).run(origin);
  }

  private Proposal run(PlaceInBuild origin) {
    findFamily(origin);
    List<String> unnamed = new ArrayList<>();
    family.keySet().forEach(place -> changeDeclaration(place.declared().orElseThrow(), unnamed));
    Set<Place> uses = new LinkedHashSet<>();
    family.values().forEach(site -> uses.addAll(Uses.of(site, false)));
    CallChanges calls = new CallChanges(codebase, draft, snippets, function, wanted, newContexts);
    uses.stream()
        .filter(
            use ->
                !family.containsKey(use)
                    && !codebase.sources.isDependency(use.source())
                    && (!matchesForeignMethods || isOfFamily(use)))
        .forEach(calls::add);
    String what = "changing the parameters of " + function.label();
    Proposal proposal = Proposal.of(codebase, draft.changes(), List.of(), builds);
    if (calls.keepUnusedVariables(proposal.errors)) {
      proposal = Proposal.of(codebase, draft.changes(), List.of(), builds);
    }
    proposal.requireSound(what);
    if (family.size() > 1) {
      codebase.notes.add(
          "it also changes "
              + Leftovers.some(
                  family.keySet().stream()
                      .skip(1)
                      .map(place -> place.label() + " (" + codebase.sources.where(place) + ")")
                      .toList())
              + ".");
    }
    if (!unnamed.isEmpty()) {
      codebase.notes.add(
          "a new parameter is called _ where its name is taken: " + Leftovers.some(unnamed) + ".");
    }
    calls.note();
    Leftovers.noteInterfaces(codebase, family.values());
    return proposal;
  }

  private void findFamily(PlaceInBuild origin) {
    Deque<PlaceInBuild> pending = new ArrayDeque<>();
    Consumer<PlaceInBuild> add =
        site -> {
          if (family.putIfAbsent(codebase.sources.canonical(site.place()), site) == null) {
            pending.add(site);
          }
          if (family.size() > MAX_DECLARATIONS) {
            throw new Failure(
                "the change concerns more than the limit of " + MAX_DECLARATIONS + " declarations");
          }
        };
    for (add.accept(origin); !pending.isEmpty(); ) {
      for (PlaceInBuild site : AffectedBuilds.sites(pending.remove())) {
        if (codebase.sources.isDependency(site.place().source())) {
          continue;
        }
        add.accept(site);
        builds.add(codebase.sessions.builds.whole(site.program().key));
        for (Place related :
            function.is(Declaration.Kind.FUNCTION)
                ? List.<Place>of()
                : site.ask("textDocument/implementation")) {
          if (codebase.sources.isDependency(related.source()) || related.declared().isEmpty()) {
            matchesForeignMethods = true;
          } else {
            add.accept(new PlaceInBuild(site.program(), related));
          }
        }
      }
    }
  }

  /** gopls's references to a method include those to every method that it matches. */
  private boolean isOfFamily(Place use) {
    return codebase.siteOf(use).definitions().stream()
        .map(codebase.sources::canonical)
        .anyMatch(family::containsKey);
  }

  private void changeDeclaration(Symbol member, List<String> unnamed) {
    ParameterList list = ParameterList.of(member);
    List<ParameterList.Parameter> own = list.parameters();
    if (own.size() != wanted.old.size()) {
      throw new Failure(
          "%s at %s has other parameters than %s, so they cannot change together"
              .formatted(member.label(), codebase.sources.where(member.place()), function.label()));
    }
    Draft.GoDraft file = draft.of(member.source());
    boolean isOrigin =
        codebase
            .sources
            .canonical(member.place())
            .equals(codebase.sources.canonical(function.place()));
    boolean named =
        (own.isEmpty() || isOrigin)
            ? wanted.slots.stream().anyMatch(slot -> !slot.name().isEmpty())
            : !own.get(0).name().isEmpty();
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < wanted.slots.size(); i++) {
      NewParameters.Slot slot = wanted.slots.get(i);
      String name = slot.old() >= 0 && !isOrigin ? own.get(slot.old()).name() : slot.name();
      if (named && slot.old() < 0 && isTaken(member, name)) {
        unnamed.add(codebase.sources.where(member.place()));
        name = "_";
      }
      if (named && slot.old() < 0 && slot.isContext() && !name.equals("_") && !name.isEmpty()) {
        newContexts.put(codebase.sources.canonical(member.place()), name);
      }
      NewParameters.Slot next = wanted.slots.get(Math.min(i + 1, wanted.slots.size() - 1));
      boolean sharesType =
          named
              && !slot.retyped()
              && !next.retyped()
              && next.old() == slot.old() + 1
              && own.get(slot.old()).type().equals(own.get(next.old()).type());
      String type =
          sharesType
              ? ""
              : slot.retyped()
                  ? snippets.spell(slot.type(), file, word -> false)
                  : own.get(slot.old()).type().source();
      parts.add(
          list.lead(slot.old())
              + ((!named ? "" : name.isEmpty() ? "_" : name) + " " + type).strip());
    }
    file.splices.replace(list.start(), list.end(), () -> list.with(parts));
  }

  /**
   * Whether a new parameter of this name would clash with the function's own names, or hide one
   * that its body uses.
   */
  private boolean isTaken(Symbol member, String name) {
    Declaration declaration = member.declaration();
    Span signature = declaration.type();
    Span body = declaration.whole().inside(signature.to() - declaration.whole().from());
    List<Token> own = new ArrayList<>(Members.parameterNames(declaration.receiver()));
    List<ParameterList.Parameter> old = ParameterList.of(member).parameters();
    own.addAll(
        signature.at(signature.after(0)).is("(")
            ? Members.parameterNames(signature.inside(signature.after(0)))
            : List.of());
    boolean outer =
        draft.namesBeside(member.source()).contains(name)
            || draft.of(member.source()).pathOf(name).isPresent();
    return !name.equals("_")
        && (own.stream().anyMatch(token -> token.is(name))
            || wanted.slots.stream()
                .anyMatch(slot -> slot.old() >= 0 && old.get(slot.old()).name().equals(name))
            || (outer
                && IntStream.range(0, body.length())
                    .anyMatch(i -> body.at(i).is(name) && !body.at(i - 1).is(".")))
            || body.split(";").stream()
                .anyMatch(
                    statement ->
                        (statement.at(0).is("var") && statement.at(1).is(name))
                            || (statement.find(":=") < statement.length()
                                && Set.of(",", ":=").contains(statement.at(1).text())
                                && statement.find(name) < statement.find(":="))));
  }
}
