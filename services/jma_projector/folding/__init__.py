"""The pure parts that several views' ledgers are built from."""
