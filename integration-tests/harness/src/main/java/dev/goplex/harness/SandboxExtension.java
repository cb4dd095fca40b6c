package dev.goplex.harness;

import java.util.Set;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ExtensionContext.Store;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;

/** Carries out {@link EndToEnd}. JUnit closes what is stored, the newest first. */
final class SandboxExtension implements ParameterResolver, TestExecutionExceptionHandler {
  private static final Namespace NAMESPACE = Namespace.create(SandboxExtension.class);
  private static final Set<Class<?>> TYPES =
      Set.of(Sandbox.class, GoModule.class, Agent.class, Editor.class);
  private static final int LOG_TAIL = 4000;

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return TYPES.contains(parameter.getParameter().getType());
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    Class<?> type = parameter.getParameter().getType();
    Store store = context.getStore(NAMESPACE);
    Sandbox sandbox = store.computeIfAbsent(Sandbox.class, key -> new Sandbox(), Sandbox.class);
    if (type == Sandbox.class) {
      return sandbox;
    }
    GoModule module =
        store.computeIfAbsent(GoModule.class, key -> sandbox.module("m"), GoModule.class);
    if (type == GoModule.class) {
      return module;
    }
    RpcClient client = type == Agent.class ? sandbox.agent(module) : sandbox.editor(module);
    store.put(client, client);
    return client;
  }

  /** Adds the daemons' logs to a failure, since the sandbox is about to be deleted. */
  @Override
  public void handleTestExecutionException(ExtensionContext context, Throwable failure)
      throws Throwable {
    Sandbox sandbox = context.getStore(NAMESPACE).get(Sandbox.class, Sandbox.class);
    if (sandbox != null) {
      String logs = sandbox.logs();
      Throwable note =
          new Throwable("the logs end:\n" + logs.substring(Math.max(0, logs.length() - LOG_TAIL)));
      note.setStackTrace(new StackTraceElement[0]);
      failure.addSuppressed(note);
    }
    throw failure;
  }
}
