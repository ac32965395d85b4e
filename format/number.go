package format

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/region"
)

// Exact arithmetic slows with the length of its numbers, so they are bounded.
const maxNumberLength, maxExponent = 10000, 400

var decimal = regexp.MustCompile(`^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?$`)

// parseExact returns just what a fraction such as 1/3 or a decimal such as 0.1
// says. Unlike big.Rat, it knows no base but ten.
func parseExact(s string) (*big.Rat, error) {
	if len(s) > maxNumberLength {
		return nil, fmt.Errorf("the number %.20s… has more than %d characters", s, maxNumberLength)
	}
	var x *big.Rat
	if above, below, ok := strings.Cut(s, "/"); ok {
		p, okP := new(big.Int).SetString(above, 10)
		q, okQ := new(big.Int).SetString(below, 10)
		if okP && okQ {
			if q.Sign() == 0 {
				return nil, fmt.Errorf("the fraction %.40s divides by zero", s)
			}
			x = new(big.Rat).SetFrac(p, q)
		}
	} else if match := decimal.FindStringSubmatch(s); match != nil {
		// Atoi gives 0 for no exponent, and its limit for one that overflows.
		if exponent, _ := strconv.Atoi(match[1]); exponent < -maxExponent || exponent > maxExponent {
			return nil, fmt.Errorf("the number %.40s is out of range", s)
		}
		x, _ = new(big.Rat).SetString(s)
	}
	if x == nil {
		return nil, fmt.Errorf("%.40q is not a number such as 3, 0.25 or 1/3", s)
	}
	const maxBinaryExponent = 1022 // keeps the nearest float64 finite
	if x.Num().BitLen()-x.Denom().BitLen() > maxBinaryExponent {
		return nil, fmt.Errorf("the number %.40s is out of range", s)
	}
	return x, nil
}

// appendFloat appends the shortest JSON number that reads back as x.
func appendFloat(b []byte, x float64) []byte {
	if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e15) {
		return strconv.AppendFloat(b, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(b, x, 'f', -1, 64)
}

func appendPoint(b []byte, p geom.Point) []byte {
	b = appendFloat(append(b, '['), p.X)
	return append(appendFloat(append(b, ','), p.Y), ']')
}

func appendFraction(b []byte, x *big.Rat) []byte {
	return x.Denom().Append(append(x.Num().Append(b, 10), '/'), 10)
}

func appendString(b []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // a string cannot fail
	return append(b, quoted...)
}

func appendList[T any](b []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	b = append(b, '[')
	for i, item := range items {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendItem(b, item)
	}
	return append(b, ']')
}

// appendPolygon appends the coordinates of a GeoJSON polygon, whose rings are closed.
func appendPolygon(b []byte, p region.Polygon) []byte {
	return appendList(b, p, func(b []byte, ring geom.Polygon) []byte {
		b = appendList(b, ring, appendPoint)
		return append(appendPoint(append(b[:len(b)-1], ','), ring[0]), ']')
	})
}
