from eulertrace.cli import main

main()
