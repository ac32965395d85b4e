//go:build !linux

package dense

import "runtime"

func newPlane(words int) ([]uint64, error) {
	if words >= 1<<22 {
		runtime.GC() // so that freed planes are used again
	}
	return make([]uint64, words), nil
}

func freePlane([]uint64) {}
