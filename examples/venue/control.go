package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/quickfixgo/tag"

	"github.com/curbmatch/curb/examples/venue/internal/client"
	"github.com/curbmatch/curb/examples/venue/internal/config"
	"github.com/curbmatch/curb/examples/venue/internal/fix"
	ot "github.com/curbmatch/curb/ordertypes"
)

// control sends an operator's request to each partition that it concerns.
func control(ctx context.Context, in invocation) error {
	timeout := in.flags.Duration("timeout", 15*time.Second, "how long to wait for each partition")
	v, err := in.configured(3)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(v.Sessions, func(s config.Session) bool { return s.Operator })
	if i < 0 {
		return errors.New("no session of the configuration has operator = true")
	}
	request := client.Control("control", in.flags.Arg(0))
	switch action, n := in.flags.Arg(0), in.flags.NArg(); {
	case action == "close" && n == 1:
	case action == "start-day" && n == 2:
		date, err := ot.ParseDate(in.flags.Arg(1))
		if err != nil {
			return err
		}
		request = request.With(tag.TradeDate, strings.ReplaceAll(date.String(), "-", ""))
	case (action == "open" || action == "halt") && n == 2, action == "last-sale" && n == 3:
		underlying := in.flags.Arg(1)
		request = request.With(tag.UnderlyingSymbol, underlying).With(tag.Price, in.flags.Arg(2))
		v.Partitions = slices.DeleteFunc(v.Partitions, func(p config.Partition) bool {
			return !slices.ContainsFunc(p.Classes, func(c config.Class) bool { return strings.EqualFold(c.Underlying, underlying) })
		})
		if len(v.Partitions) == 0 {
			return fmt.Errorf("no partition lists %s", underlying)
		}
	default:
		return errors.New("want one of: open UNDERLYING, halt UNDERLYING, last-sale UNDERLYING PRICE, close, start-day YYYY-MM-DD")
	}
	var faults []error
	for _, p := range v.Partitions {
		if err := askOnce(ctx, client.Config{Partition: p, Session: v.Sessions[i], SkipOld: true}, request, *timeout); err != nil {
			faults = append(faults, fmt.Errorf("partition %s: %w", p.Name, err))
		} else {
			fmt.Fprintf(in.out, "partition %s: done\n", p.Name)
		}
	}
	return errors.Join(faults...)
}

func askOnce(ctx context.Context, who client.Config, request fix.Fields, timeout time.Duration) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	c, err := client.Start(who)
	if err != nil {
		return err
	}
	defer c.Stop()
	_, err = c.Do(ctx, request)
	return err
}
