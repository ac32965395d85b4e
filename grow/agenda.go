package grow

// An agenda is a heap of things to do, the earliest first. It is written out
// because container/heap takes three times as long.
type agenda[T any] []appointment[T]

type appointment[T any] struct {
	time float64
	what T
}

func (a *agenda[T]) add(time float64, what T) {
	*a = append(*a, appointment[T]{})
	heap, i := *a, len(*a)-1
	for ; i > 0 && heap[(i-1)/2].time > time; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = appointment[T]{time, what}
}

func (a *agenda[T]) next() (time float64, what T) {
	heap := *a
	first, last := heap[0], heap[len(heap)-1]
	*a = heap[:len(heap)-1]
	i := 0
	for child := 1; child < len(*a); i, child = child, 2*child+1 {
		if heap[child+1].time < heap[child].time {
			child++
		}
		if heap[child].time >= last.time {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = last
	return first.time, first.what
}
