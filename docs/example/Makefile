# `make` runs the driver's tests, and records the results where Plumbline finds them.
BUILD ?= output
REPORT ?= reports/wdt.ktap
CFLAGS ?= -std=c11 -Wall -Wextra -Werror

.PHONY: test
test: $(BUILD)/wdt_test
	$< > $(REPORT)

$(BUILD)/wdt_test: src/wdt.c src/wdt.h tests/wdt_test.c
	mkdir -p $(BUILD)
	$(CC) $(CFLAGS) -o $@ src/wdt.c tests/wdt_test.c
