// Package parcel turns a map of real parcels into a T-tessellation.
//
// A map that is one already, up to rounding, is recovered exactly. Any other,
// with its road gaps, bent edges and overlaps, is approximated: split, merge, flip
// and small shifts of the lines are annealed against the overlap with the parcels.
package parcel
