/**
 * What goplex adds to gopls's answers for editors. Each extra decides on the loop, cheaply, whether
 * it may apply, and only then works on a thread of its own. Any failure leaves gopls's answer as it
 * was.
 */
@NullMarked
package dev.goplex.extras;

import org.jspecify.annotations.NullMarked;
