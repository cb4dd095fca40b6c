package dev.goplex.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * Runs external programs for the checks.
 *
 * @param variables what is set on top of this process's environment
 */
record Programs(Path folder, Map<String, String> variables, int patienceSeconds) {
  private static final int MAX_OUTPUT_BYTES = 64 << 10;

  /** What a program prints. If it fails, so does this, with what it printed on stderr. */
  String output(Path program, List<String> arguments) throws IOException, InterruptedException {
    List<String> line = Stream.concat(Stream.of(program.toString()), arguments.stream()).toList();
    ProcessBuilder builder = new ProcessBuilder(line).directory(folder.toFile());
    builder.environment().putAll(variables);
    Process process = builder.start();
    try {
      process.getOutputStream().close();
      Future<String> output = readMeanwhile(process.getInputStream());
      Future<String> errors = readMeanwhile(process.getErrorStream());
      int code = process.onExit().get(patienceSeconds, TimeUnit.SECONDS).exitValue();
      String text = (code == 0 ? output : errors).get(patienceSeconds, TimeUnit.SECONDS);
      if (code != 0) {
        throw new IOException(program + " ended with code " + code + ": " + text);
      }
      return text;
    } catch (TimeoutException late) {
      throw new IOException(program + " did not finish in " + patienceSeconds + " s", late);
    } catch (ExecutionException unreadable) {
      throw new IOException("cannot read what " + program + " printed", unreadable);
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  /**
   * Reads a stream on another thread. A program would block on a full pipe, so everything is read,
   * though only the first part is kept.
   */
  private static Future<String> readMeanwhile(InputStream in) {
    FutureTask<String> text =
        new FutureTask<>(
            () -> {
              String kept = new String(in.readNBytes(MAX_OUTPUT_BYTES), UTF_8).strip();
              long rest = in.transferTo(OutputStream.nullOutputStream());
              return rest == 0 ? kept : kept + "\n(and " + rest + " more bytes)";
            });
    Thread thread = new Thread(text, "program's output");
    thread.setDaemon(true);
    thread.start();
    return text;
  }
}
