// Package arrangement finds the crossroads of given lines in a convex domain:
// the points where lines meet each other or the boundary, which are the only
// places where a segment on those lines can end.
//
// Every decision is exact, and nothing is perturbed. Vertical and parallel
// lines, several lines through a point, and lines that meet on the boundary or
// pass through a corner are all ordinary input.
package arrangement
