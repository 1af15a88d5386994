FAULTS = {
    # A municipality's code is a digit short: 132100.
    "19_01_01_091210_VPHW50": {("unreadable", "Body/Warning[4]/Item[42]/Area/Code")},
}
