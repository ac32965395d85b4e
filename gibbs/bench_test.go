package gibbs_test

import (
	"runtime"
	"testing"

	"github.com/ttess/ttess/gibbs"
)

var (
	crtt4 = gibbs.Model{Intensity: 4}
	both  = gibbs.Model{Intensity: 2, Terms: []gibbs.Weighted{{Term: gibbs.Area2{}, Weight: 8000}, {Term: gibbs.Acute{}, Weight: 3}}}
)

// BenchmarkStep times one classic step on one core, after a burn-in.
func BenchmarkStep(b *testing.B) {
	for _, c := range []struct {
		name   string
		model  gibbs.Model
		side   float64
		burnIn int64
	}{
		{"crtt-1x1", crtt4, 1, 1e6},
		{"both-1x1", both, 1, 1e6},
		{"fields-150", gibbs.Fields(1), 12.25, 1e6},
		{"crtt-7x7", crtt4, 7, 3e6},
		{"crtt-20x20", crtt4, 20, 8e6},
	} {
		b.Run(c.name, func(b *testing.B) {
			chain := must(gibbs.NewChain(c.model, empty(c.side, c.side), gibbs.Classic, 1))
			run(b, chain, c.burnIn)
			const steps = 10_000
			cells := 0
			b.ReportAllocs()
			for b.Loop() {
				run(b, chain, steps)
				cells += chain.Cells()
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/steps/float64(b.N), "ns/step")
			b.ReportMetric(steps*float64(b.N)/b.Elapsed().Seconds(), "steps/s")
			b.ReportMetric(float64(cells)/float64(b.N), "cells")
		})
	}
}

// BenchmarkMemory reports the heap that a chain holds for each cell.
func BenchmarkMemory(b *testing.B) {
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	for b.Loop() {
		before := heap()
		chain := newChain(b, gibbs.Fields(1), empty(316, 316), 1)
		run(b, chain, 3e6)
		b.ReportMetric((heap()-before)/float64(chain.Cells()), "B/cell")
		b.ReportMetric(float64(chain.Cells()), "cells")
	}
}
