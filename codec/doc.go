// Package codec implements the two encodings in Kahn's "How many
// T-tessellations on k lines?", and the algorithms that rebuild a tessellation
// from its lines and its code.
//
// Time runs along an axis. A segment is born at its earlier end, on its parent,
// and dies at the other, on its killer. The [Births] scheme gives every parent
// and each line's number of murders. The [Orphans] scheme leaves out the parents
// of some lines, which the decoder finds again.
//
// The paper asks for crossroads that are distinct points, at distinct times.
// Any lines and any axis are made so, as in its perturbation lemma: the axis is
// turned counter-clockwise by an infinitesimal, and each line is moved to its
// left by a far smaller one, line 0 the most. Only ties are affected, and the
// result stands on the lines as they were given.
package codec
