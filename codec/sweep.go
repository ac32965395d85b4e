package codec

import (
	"container/heap"
	"context"
	"slices"
)

// A pretessellation gives each line the crossroads where it is born and dies.
type pretessellation struct {
	*plane
	birth, death []crossroad
}

// A judge says which of two living segments die where they meet: one, or both.
type judge func(c crossroad) (line, other bool)

// A sweep is the forward loop that Algorithms 1 and 2 share. The paper visits
// every crossroad, but only those of two living segments change anything. Such
// segments are neighbours just before they meet, so only neighbours are watched.
type sweep struct {
	*pretessellation
	judge  judge
	living []int32 // from right to left
	alive  []bool
	queue  []event
}

// An event is the birth of a crossroad's own line, or else the crossroad itself.
type event struct {
	crossroad
	birth bool
}

// grow finds the deaths, given the births. It calls after with each crossroad
// where something has happened.
func (t *pretessellation) grow(ctx context.Context, j judge, after func(crossroad)) error {
	t.death = slices.Clone(t.exit)
	s := &sweep{pretessellation: t, judge: j, alive: make([]bool, t.k), queue: make([]event, t.k)}
	for l, c := range t.birth {
		s.queue[l] = event{c, true}
	}
	heap.Init(s)
	for n := 0; len(s.queue) > 0; n++ {
		if n%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		e := s.queue[0]
		heap.Pop(s)
		switch {
		case e.birth:
			s.begin(e.crossroad)
		case !s.alive[e.line]:
			continue
		case e.other >= s.k:
			s.end(e.crossroad)
		case !s.alive[e.other]:
			continue
		default:
			s.meet(e.crossroad)
		}
		after(e.crossroad)
	}
	return nil
}

// find returns where c's own line is, or belongs, among the living: just before
// c if when is −1, and just after it if +1.
func (s *sweep) find(c crossroad, when int) int {
	i, _ := slices.BinarySearchFunc(s.living, c, func(n int32, c crossroad) int {
		if n == c.other {
			return when * s.turn(c.line, n)
		}
		return -s.side(c, n)
	})
	return i
}

func (s *sweep) begin(c crossroad) {
	i := s.find(c, +1)
	s.living, s.alive[c.line] = slices.Insert(s.living, i, c.line), true
	s.schedule(s.exit[c.line])
	s.watch(i)
	s.watch(i + 1)
}

func (s *sweep) meet(c crossroad) {
	line, other := s.judge(c)
	if line {
		s.end(c)
	}
	if other {
		s.end(c.from(c.other))
	}
}

func (s *sweep) end(c crossroad) {
	i := s.find(c, -1)
	s.living, s.alive[c.line], s.death[c.line] = slices.Delete(s.living, i, i+1), false, c
	s.watch(i)
}

// watch schedules the meeting of living segment i with the one on its right.
func (s *sweep) watch(i int) {
	if i == 0 || i == len(s.living) {
		return
	}
	right, left := s.living[i-1], s.living[i]
	if s.turn(left, right) <= 0 {
		return
	}
	if c := s.crossroad(right, left); s.before(c, s.exit[right]) && s.before(c, s.exit[left]) {
		s.schedule(c)
	}
}

func (s *sweep) schedule(c crossroad) {
	s.queue = append(s.queue, event{crossroad: c})
	heap.Fix(s, len(s.queue)-1)
}

// These make the queue a heap. Events go in and out of it directly.

func (s *sweep) Len() int           { return len(s.queue) }
func (s *sweep) Less(i, j int) bool { return s.before(s.queue[i].crossroad, s.queue[j].crossroad) }
func (s *sweep) Swap(i, j int)      { s.queue[i], s.queue[j] = s.queue[j], s.queue[i] }
func (s *sweep) Push(any)           {}
func (s *sweep) Pop() any           { s.queue = s.queue[:len(s.queue)-1]; return nil }
