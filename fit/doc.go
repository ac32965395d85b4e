// Package fit estimates a Gibbs model from one tessellation, and tests how well a
// model fits it.
//
// The density is exp(−θ·t), where t holds the number of segments and the model's
// terms, and θ holds −ln ρ and their weights. [Pseudolikelihood] is quick and rough.
// [MaximumLikelihood] starts from it, and finds the model whose means of t are the
// observed ones. [Landscape] also chooses the terms. A [Checker] makes a global envelope test.
//
// Cells that are no part of a map, such as a village, are held fixed: all that
// follows is conditional on them, so that their sizes and shapes count for nothing.
package fit
