package dev.goplex.harness;

import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Lets tests take as parameters a {@link Sandbox}, its {@link GoModule} {@code ex.test/m}, and any
 * number of new {@link Agent}s and {@link Editor}s in that module.
 *
 * <p>Each test has a sandbox and a module of its own, unless a {@code @BeforeAll} method has taken
 * them: then the class shares them, and with them one daemon.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@ExtendWith(SandboxExtension.class)
public @interface EndToEnd {}
