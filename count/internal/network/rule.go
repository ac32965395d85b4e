package network

import (
	"slices"
	"sync"
)

// The states of a line. A token is 0 until it is taken, and then 1.
const (
	Unborn = iota
	Alive
	Dead
)

// Move changes the states of a step's wires. A pattern of states is a number
// with a digit in base 3 for each wire, the first wire's lowest.
type Move struct{ From, To int }

// Rule is the moves that a step allows. No move lowers a digit, except that of
// a wire that the step closes.
type Rule struct {
	Moves []Move // in order of From, and then those with births first
	first []int  // by pattern: where its moves start
}

// From returns the moves from a pattern.
func (r *Rule) From(pattern int) []Move { return r.Moves[r.first[pattern]:r.first[pattern+1]] }

// Power returns 3ⁿ, for n up to 39.
func Power(n int) int { return powers[n] }

var powers = func() (p [40]int) {
	p[0] = 1
	for n := range len(p) - 1 {
		p[n+1] = 3 * p[n]
	}
	return p
}()

// Digit returns the state of wire i in a pattern.
func Digit(pattern, i int) int { return pattern / powers[i] % 3 }

// newRule builds a rule from the patterns that may follow each.
func newRule(wires int, next func(from int) []int) *Rule {
	r := &Rule{first: []int{0}}
	for from := range Power(wires) {
		for _, to := range next(from) {
			r.Moves = append(r.Moves, Move{from, to})
		}
		r.first = append(r.first, len(r.Moves))
	}
	return r
}

// listed builds a rule from its moves.
func listed(wires int, moves ...Move) *Rule {
	return newRule(wires, func(from int) (next []int) {
		for _, m := range moves {
			if m.From == from {
				next = append(next, m.To)
			}
		}
		return next
	})
}

// meeting is the rule where n lines meet inside the domain. A segment may pass
// through the point, and then one other may start or end there.
func meeting(n int) *Rule {
	return newRule(n, func(from int) []int {
		var deaths, births []int
		for i := range n {
			switch Digit(from, i) {
			case Alive:
				deaths = append(deaths, from+Power(i))
			case Unborn:
				births = append(births, from+Power(i))
			}
		}
		switch len(deaths) {
		case 0:
			return []int{from}
		case 1:
			return append(births, from)
		case 2:
			return deaths
		}
		return nil
	})
}

// maxMeeting is the most lines that meet in one step. More use tokens.
const maxMeeting = 6

var meetings = sync.OnceValue(func() (rules [maxMeeting + 1]*Rule) {
	for n := range rules {
		rules[n] = meeting(n)
	}
	return rules
})

// Crossing returns the rule where just two lines meet.
func Crossing() *Rule { return meetings()[2] }

// What a taken token adds to a pattern, as the second wire and as the third.
const second, third = 3, 9

var (
	enter = listed(1, Move{0, Alive}, Move{0, Unborn})
	leave = listed(1, Move{Alive, 0}, Move{Dead, 0})

	// At a shared point of the boundary, a segment that touches it takes the token.
	enterShared = listed(2, Move{0, Alive + second}, Move{0, Unborn}, Move{second, Unborn + second})
	leaveShared = listed(2, Move{Alive, second}, Move{Dead, 0}, Move{Dead + second, second})
	dropToken   = listed(1, Move{0, 0}, Move{1, 0})

	// At a crowded inner point, a segment takes one token to pass, and another to
	// start or end. The second may be taken only if the first is too.
	visit = newRule(3, func(from int) (next []int) {
		state, passed, ended := Digit(from, 0), Digit(from, 1), Digit(from, 2)
		if passed > 1 || ended > 1 {
			return nil
		}
		if state != Alive {
			next = append(next, from)
		} else if passed == 0 {
			next = append(next, from+second)
		}
		if state != Dead && ended == 0 {
			next = slices.Insert(next, state*len(next), from+1+third)
		}
		return next
	})
	dropTokens = listed(2, Move{0, 0}, Move{1, 0}, Move{1 + second, 0})
)
