from zxgoi_oracle.conformance.generate.files import main

if __name__ == "__main__":
    main()
