// Package crs tells the unit of a coordinate reference system from its name.
// It knows the common EPSG codes, and holds no database.
package crs
