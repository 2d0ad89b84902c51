"""Speed ratios and random surveys. Run them from the checkout: `make benchmark`, `make surveys`."""
