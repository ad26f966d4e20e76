package book_test

import (
	"fmt"

	"github.com/curbmatch/curb/book"
	ot "github.com/curbmatch/curb/ordertypes"
)

func Example() {
	var (
		b      book.Book
		pool   book.Pool
		orders [3]book.Entry
	)
	b.Put(&pool, &orders[0], book.Place{Side: ot.Buy, Price: 200 * ot.Cent, Stamp: 1, Queue: book.Orders}, 10)
	b.Put(&pool, &orders[1], book.Place{Side: ot.Buy, Price: 205 * ot.Cent, Stamp: 2, Queue: book.Quotes}, 20)
	b.Put(&pool, &orders[2], book.Place{Side: ot.Buy, Price: 200 * ot.Cent, Stamp: 3, Queue: book.Customers}, 5)
	fmt.Println(b.Top(ot.Buy))

	pool.Remove(&orders[1])
	fmt.Println(b.Top(ot.Buy), "of which Customers have", b.Best(ot.Buy).First(book.Customers).Size())
	// Output:
	// 20@2.05
	// 15@2.00 of which Customers have 5
}
