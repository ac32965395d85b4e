package region

import (
	"math"

	"github.com/ttess/ttess/geom"
)

// The WGS84 ellipsoid.
const (
	equatorialRadius = 6378137
	flattening       = 1 / 298.257223563
	eccentricity2    = flattening * (2 - flattening)
)

const degree = math.Pi / 180

var (
	eccentricity = math.Sqrt(eccentricity2)
	polarZone    = zone(1)
	// authalicRadius is that of the sphere with the ellipsoid's area.
	authalicRadius = equatorialRadius * math.Sqrt(polarZone/2)
)

// zone returns the area between the equator and the latitude with the given
// sine, over π times the squared equatorial radius.
func zone(sin float64) float64 {
	return (1 - eccentricity2) * (sin/(1-eccentricity2*sin*sin) + math.Atanh(eccentricity*sin)/eccentricity)
}

// authalic returns the sine and cosine of the latitude, on the sphere of equal
// area, that has as much area below it as lat has on the ellipsoid.
func authalic(lat float64) (sin, cos float64) {
	sin = zone(math.Sin(lat*degree)) / polarZone
	return sin, math.Sqrt((1 - sin) * (1 + sin))
}

// An azimuthal is the oblique Lambert azimuthal equal-area projection (EPSG
// method 9820). It maps the ellipsoid to the sphere of equal area, projects
// that, and stretches the plane so that the scale is true at the centre.
type azimuthal struct {
	centre   geom.Point
	sin, cos float64 // of the centre's authalic latitude
	stretch  float64
}

func newAzimuthal(centre geom.Point) azimuthal {
	sin, cos := authalic(centre.Y)
	s, c := math.Sincos(centre.Y * degree)
	parallel := equatorialRadius * c / math.Sqrt(1-eccentricity2*s*s)
	return azimuthal{centre, sin, cos, parallel / (authalicRadius * cos)}
}

func (a azimuthal) forward(p geom.Point) geom.Point {
	sin, cos := authalic(p.Y)
	sinLon, cosLon := math.Sincos((p.X - a.centre.X) * degree)
	east, north, up := cos*sinLon, a.cos*sin-a.sin*cos*cosLon, a.sin*sin+a.cos*cos*cosLon
	scale := authalicRadius * math.Sqrt(2/(1+up))
	return geom.Point{X: scale * east * a.stretch, Y: scale * north / a.stretch}
}

// inverse returns a longitude within 180° of the centre's.
func (a azimuthal) inverse(p geom.Point) geom.Point {
	x, y := p.X/a.stretch/authalicRadius, p.Y*a.stretch/authalicRadius
	chord2 := x*x + y*y
	shrink := math.Sqrt(1 - chord2/4)
	east, north, up := x*shrink, y*shrink, 1-chord2/2
	target := a.sin*up + a.cos*north
	// Newton's method starts within 0.002 of the sine and doubles its digits.
	sin := target
	for range 3 {
		w := 1 - eccentricity2*sin*sin
		sin -= (zone(sin) - target*polarZone) * w * w / (2 * (1 - eccentricity2))
	}
	return geom.Point{X: a.centre.X + math.Atan2(east, a.cos*up-a.sin*north)/degree, Y: math.Asin(sin) / degree}
}
