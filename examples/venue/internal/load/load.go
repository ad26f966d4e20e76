// Package load drives a venue over FIX and times its answers.
package load

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/curbmatch/curb/examples/venue/internal/client"
	"github.com/curbmatch/curb/examples/venue/internal/config"
	"github.com/curbmatch/curb/examples/venue/internal/fix"
	ot "github.com/curbmatch/curb/ordertypes"
)

// Series is how many series the venue of Config lists.
const Series = 100

const (
	firms = 2
	// patience is how long the venue has to start, and to give its last answers.
	patience = time.Minute
)

// Config returns a venue of one partition, in which two Market Makers trade.
func Config(address string) []byte {
	var symbols []string
	for i := range Series {
		symbols = append(symbols, fmt.Sprintf("'XYZ351221C%05d000'", i+1))
	}
	text := fmt.Appendf(nil, "[[partition]]\nname = 'A'\nlisten = ['%s']\n[[partition.class]]\nunderlying = 'XYZ'\nseries = [%s]\n"+
		"makers = [{ firm = 1, role = 'specialist' }, { firm = 2, role = 'remote' }]\n", address, strings.Join(symbols, ", "))
	for firm := 1; firm <= firms; firm++ {
		text = fmt.Appendf(text, "[[session]]\ncomp_id = 'FIRM%d'\nfirm = %[1]d\npassword = '%x'\n", firm, rand.Uint64())
	}
	return text
}

// A Workload keeps InFlight requests unanswered at all times.
type Workload struct {
	InFlight int
	// Quotes is how many series each mass quote moves. If it is zero the requests
	// are orders: buys and sells at one price, so that nearly all of them trade.
	Quotes int
}

// A Result is what a workload measured.
type Result struct {
	// PerSecond counts orders, or the quotes in mass quotes.
	PerSecond int
	sorted    []time.Duration
}

// RoundTrip returns the time from sending to acknowledgement that so many
// requests in a thousand did not exceed.
func (r Result) RoundTrip(permille int) time.Duration {
	return r.sorted[(len(r.sorted)*permille+999)/1000-1]
}

// Run fails if any request is refused.
func (w Workload) Run(ctx context.Context, v *config.Venue, duration time.Duration) (Result, error) {
	ctx, cancel := context.WithTimeout(ctx, duration+patience)
	defer cancel()
	var clients []*client.Client
	for _, s := range v.Sessions {
		c, err := client.Start(client.Config{Partition: v.Partitions[0], Session: s})
		if err != nil {
			return Result{}, err
		}
		defer c.Stop()
		clients = append(clients, c)
	}
	for _, c := range clients {
		if err := c.Sync(ctx); err != nil {
			return Result{}, err
		}
	}
	symbols := v.Partitions[0].Classes[0].Series
	times, faults := make([][]time.Duration, w.InFlight), make([]error, w.InFlight)
	began := time.Now()
	var senders sync.WaitGroup
	for i := range w.InFlight {
		senders.Go(func() {
			dice := rand.New(rand.NewPCG(1, uint64(i)))
			for n := 0; faults[i] == nil && (n == 0 || time.Since(began) < duration); n++ {
				request := w.request(fmt.Sprint(i, "-", n), symbols, dice)
				sent := time.Now()
				_, faults[i] = clients[i%firms].Do(ctx, request)
				times[i] = append(times[i], time.Since(sent))
			}
		})
	}
	senders.Wait()
	elapsed, all := time.Since(began), slices.Concat(times...)
	slices.Sort(all)
	perSecond := time.Duration(len(all)*max(w.Quotes, 1)) * time.Second / elapsed
	return Result{PerSecond: int(perSecond), sorted: all}, cmp.Or(faults...)
}

func (w Workload) request(id string, symbols []string, dice *rand.Rand) fix.Fields {
	if w.Quotes == 0 {
		return client.Order{
			ID: id, Symbol: symbols[dice.IntN(len(symbols))], Side: []string{client.Buy, client.Sell}[dice.IntN(2)],
			Capacity: client.Customer, Size: ot.Size(1 + dice.IntN(10)), Price: 2 * ot.Dollar,
		}.Enter()
	}
	quotes := make([]client.Quote, w.Quotes)
	for i := range quotes {
		width := ot.Price(1+dice.IntN(4)) * 5 * ot.Cent
		quotes[i] = client.Quote{Symbol: symbols[i], Bid: ot.Level{Price: 2*ot.Dollar - width, Size: 10}, Ask: ot.Level{Price: 2*ot.Dollar + width, Size: 10}}
	}
	return client.MassQuote(id, quotes...)
}
