// Package proven lets this module's own algorithms skip the validator, for
// tessellations that are valid by construction and come by the million.
package proven

// New is set by the root package, which cannot be imported here. It is a
//
//	func(domain *geom.Domain, lines []geom.Line, hosts [][2]int32) *ttess.Tessellation
//
// that keeps the slices. The result is validated when its geometry is first
// asked for, and panics then if it is invalid.
var New any
