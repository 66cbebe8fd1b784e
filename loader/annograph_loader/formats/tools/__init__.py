"""What annotation tools and NLP pipelines save."""
