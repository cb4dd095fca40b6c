package dev.goplex.syntax;

import java.util.List;

/**
 * A declaration at the top of a file, or a member of a struct or an interface.
 *
 * @param owner the type that a method or member belongs to; else empty
 * @param whole the whole declaration; without the keyword if it is in a group such as {@code var
 *     (...)}
 * @param statement the statement that holds the declaration, which is the whole group if there is
 *     one
 * @param type a function's parameters and results; for anything else, its type if that is written
 * @param receiver a method's receiver, without the parentheses
 */
public record Declaration(
    Kind kind, String owner, Token name, Span whole, Span statement, Span type, Span receiver) {
  public enum Kind {
    FUNCTION,
    METHOD,
    TYPE,
    VARIABLE,
    CONSTANT,
    FIELD,
    EMBEDDED,
    INTERFACE_METHOD
  }

  /** {@code Name}, or {@code Type.Name}. */
  public String fullName() {
    return owner.isEmpty() ? name.text() : owner + "." + name.text();
  }

  public boolean isCallable() {
    return kind == Kind.FUNCTION || kind == Kind.METHOD || kind == Kind.INTERFACE_METHOD;
  }

  public boolean isExported() {
    return Character.isUpperCase(name.text().codePointAt(0));
  }

  public boolean isGrouped() {
    return whole.from() != statement.from();
  }

  public boolean isAlias() {
    return kind == Kind.TYPE && type.tokens().get(type.from() - 1).is("=");
  }

  /** The names of a type's parameters. */
  public List<String> typeParameters() {
    Span rest = new Span(whole.tokens(), whole.tokens().indexAt(name.start()) + 1, type.from());
    return rest.at(0).is("[")
        ? rest.inside(0).split(",").stream().map(part -> part.at(0).text()).toList()
        : List.of();
  }

  /** A field's tag, with its quotes; else empty. */
  public String tag() {
    return (kind == Kind.FIELD || kind == Kind.EMBEDDED) && whole.to() > type.to()
        ? whole.last().text()
        : "";
  }

  /** Its own comment, or else that of its group. */
  public String doc() {
    String own = whole.doc();
    return own.isEmpty() && isGrouped() ? statement.doc() : own;
  }

  /** Its source, with the keyword of its group before it. */
  public String source() {
    int margin = whole.tokens().text.lastIndexOf('\n', whole.start()) + 1;
    String indent = whole.tokens().text.substring(margin, whole.start());
    String source = whole.source().replace("\r\n", "\n");
    return keyword()
        + (indent.isBlank() ? source.replace("\n" + indent, "\n") : source)
        + whole.trailingComment();
  }

  /** One line, with no body and no long value. */
  public String signature() {
    Span head = new Span(whole.tokens(), whole.from(), type.to());
    if (kind == Kind.TYPE && Members.isComposite(type)) {
      head = new Span(whole.tokens(), whole.from(), type.from() + 1);
    } else if (!isCallable()
        && kind != Kind.TYPE
        && whole.end() - whole.start() <= 100
        && whole.find("{") == whole.length()) {
      head = whole;
    }
    return keyword() + head.line();
  }

  private String keyword() {
    return isGrouped() ? statement.at(0).text() + " " : "";
  }
}
