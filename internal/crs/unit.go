package crs

import (
	"regexp"
	"slices"
	"strconv"
)

var (
	// epsgName matches "EPSG:2154", "urn:ogc:def:crs:EPSG:6.6:2154",
	// "http://www.opengis.net/def/crs/EPSG/0/2154" and a bare "2154".
	epsgName   = regexp.MustCompile(`(?i)(?:^|epsg(?:[:/][\d.]*)?[:/])\s*(\d{4,5})\s*(?:$|[+/])`)
	lonLatName = regexp.MustCompile(`(?i)CRS:?(?:84h?|83|27)\s*$|^\s*WGS ?84\s*$|^\s*GEOG(?:CS|CRS)\[|\+proj=(?:longlat|latlong)`)
)

// A span is a run of EPSG codes, with both ends included.
type span [2]int

var geographic = []span{
	{4019, 4019}, {4120, 4176}, {4178, 4216}, {4218, 4319}, {4322, 4322}, {4324, 4324}, {4326, 4326},
	{4490, 4490}, {4600, 4646}, {4657, 4765}, {4937, 4937}, {4979, 4979},
	{6318, 6318}, {6668, 6668}, {6706, 6706}, {7844, 7844}, {9777, 9777}, {9782, 9782},
}

// Web Mercator is left out: its metres are not those on the ground.
var metric = []span{
	{2056, 2056}, {2100, 2100}, {2154, 2154}, {2157, 2157}, {2176, 2180}, {2193, 2193},
	{3005, 3006}, {3035, 3035}, {3067, 3067}, {3310, 3310}, {3577, 3577}, {3763, 3763}, {3812, 3812},
	{3942, 3950}, {5070, 5070}, {5514, 5514}, {6669, 6692}, {7846, 7859}, {9794, 9794}, {21781, 21781},
	{23028, 23038}, {23700, 23700}, {25828, 25837}, {26901, 26923}, {27561, 27564}, {27571, 27574},
	{27700, 27700}, {28348, 28358}, {28992, 28992}, {31254, 31259}, {31370, 31370}, {31466, 31469},
	{31965, 31985}, {32601, 32660}, {32701, 32760},
}

// LonLat reports whether the system is known to be longitude and latitude in degrees.
func LonLat(name string) bool { return lonLatName.MatchString(name) || listed(geographic, name) }

// Metres reports whether the system is known to be projected, in metres.
func Metres(name string) bool { return listed(metric, name) }

func listed(spans []span, name string) bool {
	match := epsgName.FindStringSubmatch(name)
	if match == nil {
		return false
	}
	code, _ := strconv.Atoi(match[1])
	return slices.ContainsFunc(spans, func(s span) bool { return s[0] <= code && code <= s[1] })
}
