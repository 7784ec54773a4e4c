from reports.survey.page import main

if __name__ == "__main__":
    main()
