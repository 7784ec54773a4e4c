from spec.vectors.generate.files import main

if __name__ == "__main__":
    main()
