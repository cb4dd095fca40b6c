package dev.goplex.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.builds.Build;
import dev.goplex.client.ClientContext;
import dev.goplex.config.Settings;
import dev.goplex.settings.Option;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.Workspace;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Everything that decides an agent's answers. Agents with equal keys share a session.
 *
 * @param watcher the value of the {@code watcher} option
 * @param gopls gopls's settings, except for {@code env}
 * @param part the packages that are loaded; a client's own session has them all
 */
public record SessionKey(
    Workspace workspace, BuildEnvironment build, String watcher, JsonNode gopls, Part part) {
  private static final Pattern WRITING_FLAG = Pattern.compile("(?<![^\\s'\"])--?mod=mod\\b");

  public SessionKey(Workspace workspace, BuildEnvironment build, String watcher, JsonNode gopls) {
    this(workspace, build, watcher, gopls, Part.WHOLE);
  }

  public static SessionKey of(ClientContext.Site site) {
    Settings settings = site.settings();
    return new SessionKey(
        site.workspace(),
        readOnly(settings.build()),
        Option.WATCHER.in(settings.options()),
        readOnly(settings.gopls()));
  }

  /** With {@code -mod=mod}, merely listing the packages would rewrite go.mod and go.sum. */
  private static BuildEnvironment readOnly(BuildEnvironment build) {
    Matcher flag = WRITING_FLAG.matcher(GoEnv.value(build.variables(), "GOFLAGS"));
    if (!flag.find()) {
      return build;
    }
    Map<String, String> variables = new TreeMap<>(build.variables());
    variables.put("GOFLAGS", flag.replaceAll("-mod=readonly"));
    return new BuildEnvironment(build.go(), variables);
  }

  private static ObjectNode readOnly(ObjectNode gopls) {
    if (gopls.get("buildFlags") instanceof ArrayNode given) {
      ArrayNode flags = gopls.putArray("buildFlags");
      for (int i = 0; i < given.size(); i++) {
        String flag = given.get(i).asText();
        boolean isValue = flag.equals("mod") && given.path(i - 1).asText().matches("--?mod");
        flags.add(isValue ? "readonly" : WRITING_FLAG.matcher(flag).replaceAll("-mod=readonly"));
      }
    }
    return gopls;
  }

  /** The same build of the same workspace, with other packages loaded. */
  public SessionKey loading(Part other) {
    return new SessionKey(workspace, build, watcher, gopls, other);
  }

  /** The flags that the go command gets besides those in {@code GOFLAGS}. */
  List<String> buildFlags() {
    return gopls.path("buildFlags").valueStream().map(JsonNode::asText).toList();
  }

  /**
   * {@code GOFLAGS}, followed by the last {@code -tags} flag of gopls's {@code buildFlags} setting,
   * which overrides any in {@code GOFLAGS}.
   */
  public String goFlags() {
    List<String> flags = buildFlags();
    String tags = "";
    for (int i = 0; i < flags.size(); i++) {
      String flag =
          flags.get(i).matches("--?tags") && i + 1 < flags.size()
              ? "-tags=" + flags.get(i + 1)
              : flags.get(i);
      tags = flag.matches("--?tags=.*") ? " " + flag.replace(' ', ',') : tags;
    }
    return (build.variables().getOrDefault("GOFLAGS", "") + tags).strip();
  }

  /** The key for the build {@code other} of the same workspace. {@code own} is this key's build. */
  SessionKey with(Build other, Build own) {
    Map<String, String> variables = new TreeMap<>(build.variables());
    variables.putAll(other.variablesBeyond(own));
    ObjectNode settings = gopls.deepCopy();
    if (!other.tags().equals(own.tags())) {
      // The go command uses only the last -tags flag, so this one overrides any earlier one, in
      // GOFLAGS too.
      settings.withArray("buildFlags").add("-tags=" + other.tagList());
    }
    return new SessionKey(
        workspace, new BuildEnvironment(build.go(), variables), watcher, settings);
  }
}
