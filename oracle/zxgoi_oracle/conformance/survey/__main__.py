from zxgoi_oracle.conformance.survey.page import main

if __name__ == "__main__":
    main()
