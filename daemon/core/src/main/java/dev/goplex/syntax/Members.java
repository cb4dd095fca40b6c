package dev.goplex.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the members of a struct type or an interface type. */
public final class Members {
  private static final int MAX_DEPTH = 8;
  private static final int MAX_NESTED = 100_000;

  private Members() {}

  public static boolean isComposite(Span type) {
    return (type.at(0).is("struct") || type.at(0).is("interface")) && type.at(1).is("{");
  }

  /** The members of a type, in order; none if it is no struct and no interface. */
  public static List<Declaration> of(String owner, Span type) {
    List<Declaration> members = new ArrayList<>();
    if (!isComposite(type)) {
      return members;
    }
    for (Span member : type.inside(1).split(";")) {
      Span none = member.take(0);
      Span untagged =
          member.last().kind() == Token.Kind.QUOTED ? member.take(member.length() - 1) : member;
      if (type.at(0).is("interface") && member.at(0).isWord() && member.at(1).is("(")) {
        members.add(
            new Declaration(
                Declaration.Kind.INTERFACE_METHOD,
                owner,
                member.at(0),
                member,
                member,
                member.skip(1),
                none));
      } else if (typeName(untagged).isPresent()) {
        members.add(
            new Declaration(
                Declaration.Kind.EMBEDDED,
                owner,
                typeName(untagged).get(),
                member,
                member,
                untagged,
                none));
      } else if (type.at(0).is("struct")) {
        List<Token> names = names(untagged);
        Span fieldType = untagged.skip(Math.max(0, 2 * names.size() - 1));
        names.forEach(
            name ->
                members.add(
                    new Declaration(
                        Declaration.Kind.FIELD, owner, name, member, member, fieldType, none)));
      }
    }
    return members;
  }

  /** The members of a declaration's type, and of the struct types that are written inside those. */
  public static Stream<Declaration> atAnyDepth(Declaration outer) {
    List<Declaration> all = new ArrayList<>(of(outer.fullName(), outer.type()));
    for (int i = 0; i < all.size() && all.size() < MAX_NESTED; i++) {
      Declaration member = all.get(i);
      if (member.owner().chars().filter(c -> c == '.').count() < MAX_DEPTH) {
        all.addAll(of(member.fullName(), member.type()));
      }
    }
    return all.stream();
  }

  /** The name in {@code T}, {@code *T}, {@code pkg.T} or {@code T[A]}; empty for any other type. */
  public static Optional<Token> typeName(Span type) {
    Span plain = type.at(0).is("*") ? type.skip(1) : type;
    Span local = plain.at(1).is(".") ? plain.skip(2) : plain;
    boolean named =
        local.at(0).isWord()
            && (local.length() == 1 || (local.at(1).is("[") && local.after(1) == local.length()));
    return named ? Optional.of(local.at(0)) : Optional.empty();
  }

  /** The names that a list such as {@code a, b int} begins with. */
  static List<Token> names(Span list) {
    List<Token> names = new ArrayList<>();
    for (int i = 0; list.at(i).isWord() && (i == 0 || list.at(i - 1).is(",")); i += 2) {
      names.add(list.at(i));
    }
    return names;
  }

  /**
   * The types in a list of parameters or results, one per entry: {@code a, b int} gives {@code int}
   * twice.
   */
  public static List<Span> parameterTypes(Span list) {
    List<Span> parts = list.split(",");
    if (parts.stream().noneMatch(Members::isNamed)) {
      return parts;
    }
    Deque<Span> types = new ArrayDeque<>();
    for (int i = parts.size() - 1; i >= 0; i--) {
      types.addFirst(
          isNamed(parts.get(i)) || types.isEmpty() ? parts.get(i).skip(1) : types.getFirst());
    }
    return List.copyOf(types);
  }

  /** The names in a list of parameters or results; none if it has only types. */
  public static List<Token> parameterNames(Span list) {
    List<Span> parts = list.split(",");
    return parts.stream().anyMatch(Members::isNamed)
        ? parts.stream().map(part -> part.at(0)).toList()
        : List.of();
  }

  private static boolean isNamed(Span parameter) {
    return parameter.at(0).isWord()
        && typeName(parameter).isEmpty()
        && !Set.of("func", "map", "chan", "struct", "interface").contains(parameter.at(0).text());
  }
}
