// Package geom holds the plane geometry under a T-tessellation: points, lines,
// convex domains and the predicates that compare them.
//
// Predicates ([Turn], [Side], [Order], [Domain.Chord]) are exact. Each first
// runs in floating point with a bound on its error, and falls back on rational
// arithmetic when the bound leaves the sign open. Constructions ([Cross],
// areas, lengths) are rounded, and no decision rests on them.
package geom
