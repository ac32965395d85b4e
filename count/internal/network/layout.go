package network

import (
	"github.com/ttess/ttess"
	"github.com/ttess/ttess/arrangement"
	"github.com/ttess/ttess/geom"
)

// A layout is an arrangement's steps, before they have an order.
type layout struct {
	*arrangement.Arrangement
	lines  []geom.Line
	sites  []site
	paths  [][]int32  // by line: its inner sites, in its direction
	gates  [][2]int32 // by line: the token where it enters and where it leaves, or none
	users  []int32    // by wire: how many steps may take the token
	hosts  [][]int32  // by line and place: what a segment ends on there, or undecided
	crowds map[[2]int32][]stop
}

// A site is a step inside the domain.
type site struct {
	stops []stop
	token int32 // the first of two, or none
}

// A stop is a line's visit to a crossroad.
type stop struct{ line, place int32 }

const (
	none      = -1
	undecided = -2 // more than two lines meet
)

// newLayout gives tokens to the crossroads of more than mostAtOnce lines.
func newLayout(a *arrangement.Arrangement, mostAtOnce int) *layout {
	k := a.Len()
	l := &layout{
		Arrangement: a, paths: make([][]int32, k), gates: make([][2]int32, k),
		users: make([]int32, k), hosts: make([][]int32, k), crowds: map[[2]int32][]stop{},
	}
	stops := make([][]stop, a.Crossroads())
	for i := range k {
		along := a.Along(i)
		l.lines = append(l.lines, a.Line(i))
		l.paths[i], l.hosts[i] = make([]int32, len(along)-2), make([]int32, len(along))
		for place, c := range along {
			stops[c] = append(stops[c], stop{int32(i), int32(place)})
		}
	}
	for _, here := range stops {
		switch first := here[0]; {
		case first.place == 0 || int(first.place) > len(l.paths[first.line]):
			l.addGate(here)
			continue
		case len(here) <= mostAtOnce:
			l.addSite(here, none)
		default:
			token := l.addToken(len(here))
			l.addToken(len(here))
			for i := range here {
				l.addSite(here[i:i+1], token)
			}
		}
		for i, s := range here {
			if len(here) == 2 {
				l.hosts[s.line][s.place] = here[1-i].line
			} else {
				l.hosts[s.line][s.place], l.crowds[[2]int32{s.line, s.place}] = undecided, here
			}
		}
	}
	return l
}

func (l *layout) addToken(users int) int32 {
	l.users = append(l.users, int32(users))
	return int32(len(l.users) - 1)
}

func (l *layout) addGate(stops []stop) {
	token := int32(none)
	if len(stops) > 1 {
		token = l.addToken(len(stops))
	}
	for _, s := range stops {
		l.gates[s.line][min(s.place, 1)], l.hosts[s.line][s.place] = token, ttess.Boundary
	}
}

func (l *layout) addSite(stops []stop, token int32) {
	for _, s := range stops {
		l.paths[s.line][s.place-1] = int32(len(l.sites))
	}
	l.sites = append(l.sites, site{stops, token})
}

// host returns the segment, or the boundary, that line i ends on at a place.
func (l *layout) host(ends Ends, i int, place int32) int32 {
	if host := l.hosts[i][place]; host != undecided {
		return host
	}
	for _, s := range l.crowds[[2]int32{int32(i), place}] {
		if ends[s.line][0] < s.place && s.place < ends[s.line][1] {
			return s.line
		}
	}
	panic("network: a segment ends where none passes")
}
