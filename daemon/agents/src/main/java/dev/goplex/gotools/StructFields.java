package dev.goplex.gotools;

import dev.goplex.loop.Failure;
import dev.goplex.symbols.Symbol;
import dev.goplex.symbols.TypeUse;
import dev.goplex.symbols.Types;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.Members;
import dev.goplex.syntax.Span;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code go_struct_fields}. */
final class StructFields {
  static final GoTool TOOL =
      new GoTool(
          "go_struct_fields",
          "List a Go struct's fields through nested and embedded structs, with types, tags and access paths.",
          GoTool.Kind.CACHED,
          call -> new StructFields(call).run(),
          Parameter.SYMBOL,
          Parameter.number("depth", "default 3", 1, 20),
          Parameter.CONTEXT);

  /**
   * The struct that a field's type leads to. {@code index} has a {@code []} for each slice, array
   * or map on the way.
   */
  private record NestedStruct(TypeUse struct, Types.@Nullable Instance declared, String index) {}

  private final Call call;
  private final Set<Span> path = new HashSet<>();

  private StructFields(Call call) {
    this.call = call;
  }

  private void run() {
    Symbol named = call.symbol("symbol");
    // The type of a local variable is seldom written beside it.
    Symbol symbol =
        named.isLocal() && !named.is(Declaration.Kind.TYPE)
            ? call.site(named).ask("textDocument/typeDefinition").stream()
                .flatMap(place -> place.declared().stream())
                .findFirst()
                .orElse(named)
            : named;
    Types.Instance root = Types.Instance.of(symbol);
    Optional<NestedStruct> inner =
        symbol.is(Declaration.Kind.TYPE) ? Optional.of(declared(root, "")) : inner(root.type(), "");
    NestedStruct struct =
        inner
            .filter(StructFields::isStruct)
            .orElseThrow(() -> new Failure(call.describe(symbol.place()) + " is not a struct"));
    call.report.add(call.describe(symbol.place()));
    if (Members.of("", struct.struct.span()).isEmpty()) {
      call.report.add("  (no fields)");
    }
    expand(struct, "", struct, "", call.number("depth", 3));
  }

  /**
   * Lists a struct's fields recursively. {@code scope} is the nearest enclosing struct that is not
   * embedded, and {@code scopePrefix} is its access path.
   */
  private void expand(
      NestedStruct struct, String prefix, NestedStruct scope, String scopePrefix, int levels) {
    path.add(struct.struct.span());
    // In a nested struct from a dependency, unexported fields are of no use to the caller.
    boolean hidden = path.size() > 1 && !call.program.isOwn(struct.struct.source());
    for (Declaration field : Members.of("", struct.struct.span())) {
      boolean embedded = field.kind() == Declaration.Kind.EMBEDDED;
      if (hidden && !field.isExported() && !embedded) {
        continue;
      }
      TypeUse type = struct.struct.part(field.type());
      Optional<NestedStruct> inner =
          call.report.isFull() ? Optional.empty() : inner(type, "").filter(StructFields::isStruct);
      boolean recursive = inner.isPresent() && path.contains(inner.get().struct.span());
      List<String> marks = new ArrayList<>();
      if (embedded) {
        marks.add("embedded");
      }
      if (!prefix.equals(scopePrefix) && isPromoted(field, scope)) {
        marks.add("promoted as " + scopePrefix + field.name().text());
      }
      if (recursive
          || (inner.isPresent()
              && levels == 1
              && call.program.isOwn(inner.get().struct.source()))) {
        marks.add(recursive ? "recursive" : "more below this depth");
      }
      String name = prefix + field.name().text();
      String typeText =
          Members.isComposite(field.type()) && inner.isPresent() ? "struct" : type.text();
      String line =
          (name + "  " + typeText + "  " + field.tag()).strip()
              + (marks.isEmpty() ? "" : "  (" + String.join(", ", marks) + ")");
      call.report.add("  ".repeat(path.size()) + line);
      if (inner.isPresent() && !recursive && levels > 1) {
        String below = name + inner.get().index + ".";
        expand(
            inner.get(),
            below,
            embedded ? scope : inner.get(),
            embedded ? scopePrefix : below,
            levels - 1);
      }
    }
    path.remove(struct.struct.span());
  }

  /**
   * Whether a field of an embedded struct is promoted to {@code scope}. A shallower member of the
   * same name hides the field, and one at the same depth makes it ambiguous.
   */
  private boolean isPromoted(Declaration field, NestedStruct scope) {
    if (scope.declared == null) {
      return Members.of("", scope.struct.span()).stream()
          .noneMatch(other -> other.name().is(field.name().text()));
    }
    List<Types.Instance> selected =
        call.types.members(scope.declared).getOrDefault(field.name().text(), List.of());
    return selected.size() == 1
        && selected.get(0).symbol().declaration().name().equals(field.name());
  }

  private Optional<NestedStruct> inner(TypeUse type, String index) {
    Span span = type.span();
    if (span.at(0).is("*")) {
      return inner(type.part(span.skip(1)), index);
    }
    if (span.at(0).is("[") || span.at(0).is("map")) {
      return inner(type.part(span.skip(span.after(span.find("[")))), index + "[]");
    }
    if (span.length() == 1 && type.argumentAt(0).isPresent()) {
      return inner(type.argumentAt(0).get(), index);
    }
    return Members.isComposite(span)
        ? Optional.of(new NestedStruct(type, null, index))
        : call.types.named(type).map(named -> declared(named, index));
  }

  private NestedStruct declared(Types.Instance named, String index) {
    return new NestedStruct(call.types.underlying(named).type(), named, index);
  }

  private static boolean isStruct(NestedStruct inner) {
    return inner.struct.span().at(0).is("struct");
  }
}
