from jma_cli.main import main

main()
