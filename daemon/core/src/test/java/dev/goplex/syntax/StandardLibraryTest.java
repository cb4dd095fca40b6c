package dev.goplex.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.builds.Build;
import dev.goplex.builds.Port;
import dev.goplex.watch.GoHeader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** goplex reads the standard library as {@code go/parser} and {@code go/build} do. */
class StandardLibraryTest {
  /**
   * Prints a line for each file: its path, package, imports, declarations, and the ports that build
   * it.
   */
  private static final String JUDGE =
      """
      package main

      import (
        "fmt"
        "go/ast"
        "go/build"
        "go/parser"
        "go/token"
        "io/fs"
        "os"
        "path/filepath"
        "strings"
      )

      func main() {
        fmt.Println(strings.Join(append(build.Default.ReleaseTags, "gc"), " "))
        for _, root := range []string{os.Args[1], filepath.Join(build.Default.GOROOT, "src") + "/"} {
          filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
            name := entry.Name()
            if entry.IsDir() && (name == "testdata" || name == "cmd" || name == "vendor") {
              return fs.SkipDir
            }
            if strings.HasSuffix(name, ".go") && !entry.IsDir() && name[0] != '_' {
              describe(path)
            }
            return nil
          })
        }
      }

      func describe(path string) {
        file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
        if err != nil {
          return
        }
        var imports, names, ports []string
        for _, declaration := range file.Decls {
          if function, ok := declaration.(*ast.FuncDecl); ok {
            names = append(names, owner(function.Recv) + function.Name.Name)
            continue
          }
          for _, spec := range declaration.(*ast.GenDecl).Specs {
            switch spec := spec.(type) {
            case *ast.ImportSpec:
              imports = append(imports, strings.Trim(spec.Path.Value, "\\"`"))
            case *ast.TypeSpec:
              names = append(names, spec.Name.Name)
            case *ast.ValueSpec:
              for _, name := range spec.Names {
                names = append(names, name.Name)
              }
            }
          }
        }
        for _, port := range os.Args[2:] {
          context := build.Default
          context.GOOS, context.GOARCH, _ = strings.Cut(port, "/")
          context.CgoEnabled, context.ToolTags, context.BuildTags = true, nil, nil
          if built, _ := context.MatchFile(filepath.Split(path)); built {
            ports = append(ports, port)
          }
        }
        fmt.Printf("%s\\t%s\\t%v\\t%v\\t%v\\n", path, file.Name.Name, imports, names, ports)
      }

      func owner(receiver *ast.FieldList) (name string) {
        if receiver != nil && len(receiver.List) > 0 {
          ast.Inspect(receiver.List[0].Type, func(node ast.Node) bool {
            if word, ok := node.(*ast.Ident); ok && name == "" {
              name = word.Name + "."
            }
            return name == ""
          })
        }
        return name
      }
      """;

  private static final List<Port> PORTS =
      List.of(new Port("linux", "amd64"), new Port("windows", "386"), new Port("ios", "arm64"));

  /** Pieces of headers, which are also combined at random. */
  private static final List<String> PIECES =
      List.of(
          "//+build linux\n",
          "// +build windows,386 ios\n",
          "//\t+build !linux\n",
          "// +builder\n",
          "// +build\n",
          "//go:build windows\n",
          "//go:buildx\n",
          "// go:build ios\n",
          "\n",
          "\r\n",
          "// Doc.\n",
          "/* a */",
          "/*\n//go:build ios\n*/\n",
          " ");

  @Test
  void declarationsImportsAndBuildsAgree(@TempDir Path folder) throws Exception {
    Path headers = Files.createDirectory(folder.resolve("headers"));
    Random random = new Random(1);
    for (int i = 0; i < 1000; i++) {
      String header =
          random.ints(1 + i % 5, 0, PIECES.size()).mapToObj(PIECES::get).collect(joining());
      // The go command refuses a file with two of these lines.
      if (header.split("//go:build windows", -1).length <= 2) {
        Files.writeString(headers.resolve("f" + i + ".go"), header + "package p\n");
      }
    }
    List<String> command =
        new ArrayList<>(
            List.of(
                "go",
                "run",
                Files.writeString(folder.resolve("judge.go"), JUDGE).toString(),
                headers.toString()));
    PORTS.forEach(port -> command.add(nameOf(port)));
    Process judge =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    List<String> lines = new String(judge.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(judge.waitFor()).as(lines.get(0)).isZero();
    Set<String> toolTags = Set.of(lines.get(0).split(" ", -1));

    assertThat(lines).hasSizeGreaterThan(4000);
    for (String line : lines.subList(1, lines.size())) {
      Path file = Path.of(line.substring(0, line.indexOf('\t')));
      String text = new String(Files.readAllBytes(file), UTF_8);
      assertThat(describe(file, text, toolTags)).as("%.200s", text).isEqualTo(line);
    }
  }

  private static String describe(Path file, String text, Set<String> toolTags) {
    GoHeader header = GoHeader.parse(text);
    return String.join(
        "\t",
        file.toString(),
        header.packageName(),
        list(header.imports().stream()),
        list(new GoFile(text).declarations().stream().map(Declaration::fullName)),
        list(
            PORTS.stream()
                .filter(
                    port ->
                        new Build(port, true, Set.of(), toolTags).includes(header.describe(file)))
                .map(StandardLibraryTest::nameOf)));
  }

  private static String nameOf(Port port) {
    return port.system() + "/" + port.architecture();
  }

  private static String list(Stream<String> words) {
    return words.collect(joining(" ", "[", "]"));
  }
}
