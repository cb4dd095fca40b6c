package dev.goplex.bench;

import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A generated git repository with no {@code go.work}. Its modules come in pairs: a library, and a
 * service that reaches it by a {@code replace}. All libraries declare the same names.
 */
final class Monorepo {
  static final String SYMBOL = "Version";

  private static final int PACKAGES = 5;
  private static final int HANDLERS = 20;

  private static final String HEAD =
      """
      package %s

      import (
      \t"compress/gzip"
      \t"context"
      \t"crypto/tls"
      \t"database/sql"
      \t"encoding/json"
      \t"html/template"
      \t"log/slog"
      \t"net/http"
      \t"os/exec"
      \t"regexp"
      \t"time"
      )

      type Server struct {
      \tDB     *sql.DB
      \tTLS    *tls.Config
      \tPage   *template.Template
      \tRoute  *regexp.Regexp
      \tHelper *exec.Cmd
      }
      """;

  private static final String HANDLER =
      """

      func (s *Server) Handle%d(w http.ResponseWriter, r *http.Request) {
      \tctx, cancel := context.WithTimeout(r.Context(), time.Second)
      \tdefer cancel()
      \tvar name string
      \tif err := s.DB.QueryRowContext(ctx, "select name").Scan(&name); err != nil {
      \t\tslog.Error("query", "error", err)
      \t\treturn
      \t}
      \tout := gzip.NewWriter(w)
      \tdefer out.Close()
      \tjson.NewEncoder(out).Encode(s.Route.FindString(name))
      }
      """;

  private static final String TEST =
      """
      package %s

      import (
      \t"net/http/httptest"
      \t"testing"
      )

      func TestHandle(t *testing.T) {
      \tnew(Server).Handle0(httptest.NewRecorder(), httptest.NewRequest("GET", "/", nil))
      }
      """;

  private final Folder top;
  private final List<String> modules = new ArrayList<>();

  Monorepo(Sandbox sandbox, int count) {
    top = sandbox.folder("monorepo");
    for (int pair = 0; pair < count / 2; pair++) {
      String library = "libs/lib" + pair;
      String service = "services/service" + pair;
      addModule(library, "");
      top.write(library + "/api.go", "package lib\n\nfunc " + SYMBOL + "() int { return 1 }\n");
      addModule(
          service,
          "\nrequire ex.test/%s v0.0.0\n\nreplace ex.test/%<s => ../../%<s\n".formatted(library));
      top.write(
          service + "/main.go",
          "package main\n\nimport lib \"ex.test/%s\"\n\nfunc main() { println(lib.%s()) }\n"
              .formatted(library, SYMBOL));
    }
    sandbox.command("git", "init", "-q").in(top).run().orFail();
  }

  Folder top() {
    return top;
  }

  /** The modules' folders. */
  List<String> modules() {
    return modules;
  }

  /** The file of the last library that declares {@link #SYMBOL}. */
  Path declaration() {
    return top.path(modules.get(modules.size() - 2) + "/api.go");
  }

  /** The one file that calls it. */
  Path caller() {
    return top.path(modules.get(modules.size() - 1) + "/main.go");
  }

  /** Each module has one error of its own, which shows that an answer has covered it. */
  static String errorOf(String module) {
    return "undefined: " + missingName(module);
  }

  private static String missingName(String module) {
    return module.replace('/', '_') + "_missing";
  }

  private void addModule(String module, String requirements) {
    modules.add(module);
    top.write(module + "/go.mod", GoModule.goMod("ex.test/" + module) + requirements);
    top.write(module + "/draft/draft.go", "package draft\n\nvar _ = " + missingName(module) + "\n");
    for (int number = 0; number < PACKAGES; number++) {
      String name = "part" + number;
      StringBuilder source = new StringBuilder(HEAD.formatted(name));
      for (int handler = 0; handler < HANDLERS; handler++) {
        source.append(HANDLER.formatted(handler));
      }
      top.write(module + "/" + name + "/server.go", source.toString());
      top.write(module + "/" + name + "/server_test.go", TEST.formatted(name));
    }
  }
}
