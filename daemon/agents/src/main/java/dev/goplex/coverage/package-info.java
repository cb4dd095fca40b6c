/**
 * Extends gopls's own tools to the whole repository. Each tool asks the modules and builds that can
 * matter, and merges their answers in gopls's format; an answer that was already complete is passed
 * on byte for byte. It blocks, so it runs off the loop.
 */
@NullMarked
package dev.goplex.coverage;

import org.jspecify.annotations.NullMarked;
