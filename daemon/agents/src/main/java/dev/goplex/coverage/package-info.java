/**
 * Makes the answers of gopls's own tools true of the whole repository. Each tool asks the modules
 * and builds that can matter, and merges their answers in gopls's format. An answer that was
 * complete already is passed on byte for byte. It blocks, so it runs off the loop.
 */
@NullMarked
package dev.goplex.coverage;

import org.jspecify.annotations.NullMarked;
